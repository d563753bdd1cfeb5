using System.Runtime.InteropServices;
using Terminal.Gui.Drivers;

namespace AstroBeats.Host.Tui;

/// <summary>
/// Sleeps until a key arrives and then wakes the main loop, where Terminal.Gui's own input asks 50 times a second.
/// </summary>
/// <param name="wake">Called when there is input.</param>
/// <param name="hungUp">Called when the terminal has gone, which no signal may have said.</param>
internal sealed class WaitingInput(Action wake, Action hungUp) : AnsiInput
{
    // The longest that quitting waits for this thread.
    private const int PatienceMilliseconds = 200;

    // POLLIN; and POLLERR, POLLHUP or POLLNVAL.
    private const short Readable = 0x1;
    private const short Gone = 0x8 | 0x10 | 0x20;

    private bool justRead;
    private volatile bool isEnding;

    /// <summary>Stops waiting, so that Terminal.Gui can end its input thread.</summary>
    public void End() => isEnding = true;

    // Terminal.Gui reads for as long as this is true, without looking for a request to stop. A terminal that has gone
    // is for ever readable, so every call must check for that.
    public override bool Peek()
    {
        if (justRead)
        {
            wake();
        }

        if (IsAttachedToTerminal && !OperatingSystem.IsWindows())
        {
            // The rest of an escape sequence must follow its start at once, so the first look after a read never waits.
            var standardInput = new Watched { Descriptor = 0, Events = Readable };
            while (Poll(ref standardInput, 1, justRead ? 0 : PatienceMilliseconds) == 0 && !justRead && !isEnding)
            {
            }

            if ((standardInput.Happened & Gone) != 0)
            {
                isEnding = true;
                hungUp();
            }
        }

        return justRead = !isEnding && base.Peek();
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref Watched descriptors, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private struct Watched
    {
        public int Descriptor;
        public short Events;
        public short Happened;
    }
}
