using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Terminal.Gui.App;
using Terminal.Gui.Drivers;

namespace AstroBeats.Host.Tui;

/// <summary>Runs a session on the real terminal, and gives the terminal back as it was however the session ends.</summary>
internal static class ConsoleHost
{
    private const int SignalExitBase = 128;

    // Long enough for Terminal.Gui to tell a lone Esc from the start of a sequence, and to notice a new size.
    private static readonly TimeSpan StaysAwake = TimeSpan.FromMilliseconds(400);

    // Windows has no signal for a resize, so the size is looked at more often there.
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(OperatingSystem.IsWindows() ? 0.25 : 5);

    private static readonly TimeSpan LongestTidying = TimeSpan.FromSeconds(20);

    private static readonly (PosixSignal Signal, int Number)[] Endings =
        [(PosixSignal.SIGHUP, 1), (PosixSignal.SIGINT, 2), (PosixSignal.SIGQUIT, 3), (PosixSignal.SIGTERM, 15)];

    public static bool HasTerminal =>
        !Console.IsInputRedirected && !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Returns the exit code: 0, or 128 plus the number of the signal that ended it.</summary>
    public static int Run(Session session, ColorDepth depth)
    {
        Dispatcher dispatcher = session.Dispatcher;
        int exitCode = 0;
        List<PosixSignalRegistration> signals =
        [
            .. Endings.Select(ending => PosixSignalRegistration.Create(ending.Signal, context =>
                {
                    context.Cancel = true;
                    exitCode = SignalExitBase + ending.Number;
                    dispatcher.Post(session.Quit);
                })),
        ];

        var output = new SparingOutput(depth);
        var input = new WaitingInput(dispatcher.Wake, () => dispatcher.Post(session.Quit));
        var app = (IApplication)CreateApplication(new AnsiComponentFactory(input, output));
        var standardOutput = Console.Out;
        var standardError = Console.Error;
        int restored = 0;
        void Restore()
        {
            if (Interlocked.Exchange(ref restored, 1) == 0)
            {
                Console.SetOut(standardOutput);
                Console.SetError(standardError);
                input.End();
                app.Dispose();
            }
        }

        // A recipe can call Environment.Exit, or throw on a thread of its own. The main thread then tidies up and stays
        // put, so that it neither draws again nor changes the exit code.
        void OnSuddenEnd(object? sender, EventArgs arguments)
        {
            var tidied = new TaskCompletionSource();
            dispatcher.Post(() =>
            {
                Restore();
                session.Close().ForEach(Console.Error.WriteLine);
                tidied.SetResult();
                Thread.Sleep(System.Threading.Timeout.Infinite);
            });
            if (!tidied.Task.Wait(LongestTidying))
            {
                Restore();
            }
        }

        AppDomain.CurrentDomain.ProcessExit += OnSuddenEnd;
        AppDomain.CurrentDomain.UnhandledException += OnSuddenEnd;
        try
        {
            Application.MaximumIterationsPerSecond = 60;
            app.Init(DriverRegistry.Names.ANSI);
            Console.SetOut(session.Transcript.Writer);
            Console.SetError(session.Transcript.Writer);
            if (!OperatingSystem.IsWindows())
            {
                signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGWINCH, _ => dispatcher.Post(output.Forget)));
            }

            using var window = new ConsoleWindow(app, new Screen(session, output.Forget), depth);
            long lastActive = Stopwatch.GetTimestamp();
            app.Iteration += (_, _) =>
            {
                bool resting = !session.Viewer.IsPlaying && Stopwatch.GetElapsedTime(lastActive) > StaysAwake;
                if (dispatcher.Wait(resting ? LongestRest : TimeSpan.Zero) | window.Update())
                {
                    lastActive = Stopwatch.GetTimestamp();
                }
            };
            app.Run(window);
            return exitCode;
        }
        finally
        {
            AppDomain.CurrentDomain.ProcessExit -= OnSuddenEnd;
            AppDomain.CurrentDomain.UnhandledException -= OnSuddenEnd;
            Restore();
            signals.ForEach(registration => registration.Dispose());
        }
    }

    // Terminal.Gui 2.5 makes its input and output classes public, but not the one constructor that accepts them.
    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType("Terminal.Gui.App.ApplicationImpl, Terminal.Gui")]
    private static extern object CreateApplication(IComponentFactory factory);
}
