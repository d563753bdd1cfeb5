using AstroBeats.Scripting;
using Terminal.Gui.App;
using Terminal.Gui.Drivers;
using Terminal.Gui.Input;
using Terminal.Gui.Testing;

// The C# prompt borrows the process's standard output.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace AstroBeats.Tui.Tests;

/// <summary>The whole console on a terminal in memory. Every key waits for the work that it starts.</summary>
internal sealed class Sitting : IDisposable
{
    private static readonly PluginCatalog Plugins = PluginCatalog.Load([Installation.ShippedPlugins]);

    private readonly IApplication app;
    private readonly ConsoleWindow window;

    public Sitting(TempFolder folder, string path = null, string recipe = null, ColorDepth depth = ColorDepth.True)
    {
        Environment.SetEnvironmentVariable("DisableRealDriverIO", "1");
        Session = new Session(OptionsIn(folder));
        Session.Begin(
            path is null ? null : Document.Open(path, Session.Options, default), recipe is null ? null : Load(folder, recipe));
        app = Application.Create().Init(DriverRegistry.Names.ANSI);
        app.Driver.SetScreenSize(80, 24);
        window = new ConsoleWindow(app, Screen = new Screen(Session, () => { }), depth);
        app.Begin(window);
        Settle();
    }

    public Session Session { get; }

    public Screen Screen { get; }

    public IDriver Driver => app.Driver;

    public string Text => app.Driver.ToString();

    public Events Events => Session.Findings.Result.Detected;

    public EventRow Selected => Session.Table.Selected;

    public static ConsoleOptions OptionsIn(TempFolder folder)
    {
        // Compiled recipes are shared between tests, because each costs seconds.
        if (!Directory.Exists(folder["cache"]))
        {
            Directory.CreateDirectory(folder["cache"]);
            Directory.CreateSymbolicLink(
                folder["cache/recipes"],
                Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "test-cache")).FullName);
        }

        return new ConsoleOptions(Plugins, folder["out"]) { Cache = folder["cache"], Outputs = Outputs.Events | Outputs.Labels };
    }

    public static Pipeline Load(TempFolder folder, string recipe) => OptionsIn(folder).Recipes(default).Load(recipe);

    /// <summary>Presses keys, each a character or a name such as Ctrl+O.</summary>
    public Sitting Press(params string[] keys)
    {
        foreach (string key in keys)
        {
            PressWithoutWaiting(key);
            Settle();
        }

        return this;
    }

    public void PressWithoutWaiting(string key) =>
        app.Keyboard.RaiseKeyDownEvent(key.Length == 1 ? new Key(key[0]) : new Key(key));

    public Sitting Type(string text)
    {
        foreach (char letter in text)
        {
            PressWithoutWaiting(letter.ToString());
        }

        return Settle();
    }

    public Sitting Paste(string text)
    {
        app.RaisePasteEvent(text);
        return Settle();
    }

    /// <summary>Presses the key that asks a question, and answers it.</summary>
    public Sitting Answer(string key, string text) => Press(key).Type(text).Press("Enter");

    public Sitting Set(string parameter, string value) => Press("3").Answer("/", parameter).Answer("Enter", value);

    public Sitting Click(int column, int row)
    {
        app.InjectSequence(InputInjectionExtensions.LeftButtonClick(new System.Drawing.Point(column, row)));
        return Settle();
    }

    public Sitting Resize(int width, int height)
    {
        app.Driver.SetScreenSize(width, height);
        return Settle();
    }

    public Sitting Settle() => Until(() => Session.Dispatcher.IsIdle);

    public Sitting Until(Func<bool> condition)
    {
        for (DateTime limit = DateTime.UtcNow.AddMinutes(5); ; Session.Dispatcher.Wait(TimeSpan.FromMilliseconds(20)))
        {
            window.Update();
            app.LayoutAndDraw();
            if (condition())
            {
                return this;
            }

            Assert.True(DateTime.UtcNow < limit, $"The console hung on:\n{Text}");
        }
    }

    public Sitting Shows(string text)
    {
        Assert.True(Text.Contains(text), $"'{text}' is not on the screen:\n{Text}");
        return this;
    }

    public void Dispose()
    {
        Session.Close();
        window.Dispose();
        app.Dispose();
    }
}
