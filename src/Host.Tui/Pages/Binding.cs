namespace AstroBeats.Host.Tui;

/// <summary>Some keys and what they do. The hints on screen and the help page are both made from these.</summary>
/// <param name="Label">The keys as they are shown.</param>
/// <param name="Hint">A word or two for the foot of the screen; empty to show the keys in the help alone.</param>
/// <param name="Help">A phrase for the help page.</param>
/// <param name="Keys">The keys: a character, or a name such as <c>CursorUp</c> or <c>Ctrl+O</c>, with spaces between.</param>
/// <param name="Act">Gets the place in <paramref name="Keys"/> of the key that was pressed.</param>
internal sealed record Binding(string Label, string Hint, string Help, string Keys, Action<int> Act)
{
    /// <summary>A binding of one key.</summary>
    public static Binding One(string key, string hint, string help, Action act) =>
        new(key.Replace("Ctrl+", "^", StringComparison.Ordinal), hint, help, key, _ => act());

    /// <summary>A binding of keys that come in pairs, back and then forth. The action gets −1 or 1.</summary>
    public static Binding Pair(string label, string hint, string help, string keys, Action<int> act) =>
        new(label, hint, help, keys, place => act((place % 2 * 2) - 1));

    /// <summary>A binding of keys that come in fours: up, down, left and right. The action gets rows and columns.</summary>
    public static Binding Four(string label, string hint, string help, string keys, Action<int, int> act) =>
        new(label, hint, help, keys, place =>
            act(place % 4 < 2 ? (place % 2 * 2) - 1 : 0, place % 4 < 2 ? 0 : (place % 2 * 2) - 1));

    /// <summary>The keys that move through a list. The action gets a number of lines.</summary>
    public static Binding Scrolling(string hint, string help, Action<int> move) => new(
        "↑↓", hint, $"{help}; also PgUp, PgDn, Home and End", "CursorUp CursorDown PageUp PageDown Home End",
        place => move(((place % 2 * 2) - 1) * (place / 2) switch { 0 => 1, 1 => 10, _ => int.MaxValue / 2 }));

    public Action? For(string key) => Array.IndexOf(Keys.Split(' '), key) is >= 0 and int place ? () => Act(place) : null;
}
