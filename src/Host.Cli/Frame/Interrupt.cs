using System.Runtime.InteropServices;

namespace AstroBeats.Host.Cli;

/// <summary>
/// Turns Ctrl-C and SIGTERM into cancellation. Code that never looks at the token, such as a script's own loop,
/// is ended by a second signal or after a few seconds.
/// </summary>
internal sealed class Interrupt : IDisposable
{
    private const int GraceMilliseconds = 5000;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interrupt() => registrations =
        [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => source.Token;

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = true;
        int patience = source.IsCancellationRequested ? 0 : GraceMilliseconds;
        var watchdog = new Thread(() =>
        {
            Thread.Sleep(patience);
            Messages.Say("Cancelled.");
            Environment.Exit(ExitCode.Cancelled);
        });
        watchdog.IsBackground = true;
        watchdog.Start();
        source.Cancel();
    }
}
