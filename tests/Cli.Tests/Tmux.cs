namespace AstroBeats.Cli.Tests;

/// <summary>A shell command in a tmux server of its own, which touches no session of the user's.</summary>
internal sealed class Tmux : IDisposable
{
    private readonly string program = Tools.Require("tmux");
    private readonly TempFolder sockets = new();
    private readonly Sandbox box;

    /// <summary>Runs `astrobeats tui` with arguments in the shell's syntax, and then says how it ended.</summary>
    public Tmux(Sandbox box, string arguments, string environment = "", bool ignoresHangUp = false)
    {
        this.box = box;
        box.Environment["ASTROBEATS"] = Sandbox.Executable;
        box.Write("console.sh", $$"""
            ulimit -c 0
            {{(ignoresHangUp ? "trap '' HUP" : "")}}
            before=$(stty -g)
            env -u NO_COLOR -u COLORTERM TERM=screen-256color {{environment}} \
                sh -c 'echo $$ > pid; exec "$@"' sh "$ASTROBEATS" tui {{arguments}}
            code=$?
            [ "$before" = "$(stty -g)" ] && modes=restored || modes=changed
            echo "Ended with $code, modes $modes."
            read -r line
            """);
        Ask("new-session", "-d", "-x", "80", "-y", "24", "sh", "console.sh");
    }

    public string Screen => Ask("capture-pane", "-p");

    public string ProcessId => box.Read("pid").Trim();

    public string Ask(params string[] arguments) => Send(arguments).Succeeded().Output;

    public Tmux Press(params string[] keys)
    {
        Ask(["send-keys", .. keys]);
        return this;
    }

    public Tmux Enter(string text) => Press("-l", text).Press("Enter");

    public Tmux WaitFor(string text) => WaitUntil(() => Screen.Contains(text), text);

    public Tmux WaitUntil(Func<bool> condition, string what)
    {
        for (DateTime limit = DateTime.UtcNow.AddMinutes(3); !condition(); Thread.Sleep(100))
        {
            Assert.True(DateTime.UtcNow < limit, $"Waited in vain for '{what}':\n{Send("capture-pane", "-p").Output}");
        }

        return this;
    }

    /// <summary>
    /// Waits for the end, and checks that the terminal is as it was: its modes, its screen, its mouse and its cursor.
    /// </summary>
    public void AssertEnded(int exitCode)
    {
        Assert.True(WaitFor("Ended with").Screen.Contains($"Ended with {exitCode}, modes restored."), Screen);
        Assert.Equal("0 0 1", Ask("display-message", "-p", "#{alternate_on} #{mouse_any_flag} #{cursor_flag}").Trim());
    }

    /// <summary>Takes the terminal away, as a dropped connection does, and waits for the console to end by itself.</summary>
    public void Drop()
    {
        string ps = Tools.Require("ps"), process = ProcessId;
        bool HasEnded() => Tools.Run(ps, ["-o", "stat=", "-p", process]).Output.Trim() is "" or ['Z', ..];
        Send("kill-server");
        try
        {
            WaitUntil(HasEnded, "the console to end");
        }
        catch (Xunit.Sdk.TrueException)
        {
            Tools.Run("sh", ["-c", $"kill -KILL {process}"]);
            throw;
        }
    }

    public void Dispose()
    {
        Send("kill-server");
        sockets.Dispose();
    }

    private Outcome Send(params string[] arguments) =>
        Tools.Run(program, ["-u", "-S", sockets["tmux"], "-f", "/dev/null", .. arguments], box.Folder, box.Environment);
}
