namespace AstroBeats.Simulator;

/// <summary>
/// What living cells and real microscopes add to a tidy movie. docs/simulation.md gives their sizes and speeds.
/// </summary>
/// <remarks>A trait's bit also picks its random numbers, so a new trait takes a new bit.</remarks>
[Flags]
internal enum Traits : long
{
    None = 0,
    Sway = 1L << 0,
    Shear = 1L << 1,
    FocusDrift = 1L << 2,
    FocusJolts = 1L << 3,
    Puncta = 1L << 4,
    Debris = 1L << 5,
    Filopodia = 1L << 6,
    Bands = 1L << 7,
    StimulusLight = 1L << 8,
    RoomLight = 1L << 9,
    LampStep = 1L << 10,
    Trials = 1L << 11,
    TornFrames = 1L << 12,
    Shutter = 1L << 13,
    ZeroBorders = 1L << 14,
    WhiteBorders = 1L << 15,
    WrappedBorders = 1L << 16,
    DarkCorner = 1L << 17,
    SparsePhotons = 1L << 18,
    Coarse = 1L << 19,
    NoiseFree = 1L << 20,
    Saturation = 1L << 21,
    SecondCell = 1L << 22,
    SpikeTrains = 1L << 23,
    Bursts = 1L << 24,
    Trains = 1L << 25,
    TwoSpots = 1L << 26,
    Halos = 1L << 27,
    Plateaus = 1L << 28,
    Dimming = 1L << 29,
}
