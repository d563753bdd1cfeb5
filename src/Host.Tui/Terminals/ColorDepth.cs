namespace AstroBeats.Host.Tui;

/// <summary>How many colours the terminal shows.</summary>
internal enum ColorDepth
{
    None,
    Sixteen,
    Indexed,
    True,
}
