using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace AstroBeats.Cli.Tests.Slurm;

/// <summary>
/// A real one-node Slurm on loopback, with its own ports, key and folders. Its arrays hold at most three tasks.
/// </summary>
public sealed class Cluster : IDisposable
{
    private readonly TempFolder folder;
    private readonly Stack<Process> daemons = [];
    private readonly StringBuilder log = new();

    public Cluster()
    {
        Array.ForEach(["sbatch", "mungekey", "munged", "slurmctld", "slurmd", "getent"], program => Find(program));

        // The daemons listen on whatever address the machine's name has.
        string host = Environment.MachineName;
        string address = Tools.Run("getent", ["-s", "files", "ahostsv4", host]).Output.Split(' ')[0];
        Skip.IfNot(address.StartsWith("127."), "Needs a host name that means loopback.");
        folder = new TempFolder();
        try
        {
            Start(host, address);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Configuration => folder["slurm.conf"];

    public string Log
    {
        get
        {
            lock (log)
            {
                return log.ToString();
            }
        }
    }

    private Dictionary<string, string> Variables => new() { ["SLURM_CONF"] = Configuration };

    public Outcome Run(string program, params string[] arguments) => Tools.Run(Find(program), arguments, null, Variables);

    public void Dispose()
    {
        // A task's own processes are not children of slurmd, so Slurm has to end them.
        if (daemons.Count == 3 && daemons.All(daemon => !daemon.HasExited))
        {
            Run("scancel", "--partition=main", "--signal=KILL", "--full");
            Run("scancel", "--partition=main");
            SpinWait.SpinUntil(() => Run("squeue", "--noheader").Output.Length == 0, TimeSpan.FromSeconds(30));
        }

        foreach (Process daemon in daemons)
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit(TimeSpan.FromSeconds(30));
            daemon.Dispose();
        }

        folder.Dispose();
    }

    private static string Find(string program) =>
        File.Exists($"/usr/sbin/{program}") ? $"/usr/sbin/{program}" : Tools.Require(program);

    private static int[] FreePorts(int count)
    {
        TcpListener[] listeners = [.. Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0))];
        Array.ForEach(listeners, listener => listener.Start());
        int[] ports = Array.ConvertAll(listeners, listener => ((IPEndPoint)listener.LocalEndpoint).Port);
        Array.ForEach(listeners, listener => listener.Dispose());
        return ports;
    }

    private void Start(string host, string address)
    {
        int[] ports = FreePorts(2);
        Tools.Run("chmod", ["755", folder.Path]).Succeeded();
        Array.ForEach(["state", "spool"], name => Directory.CreateDirectory(folder[name]));
        folder.Write("slurm.conf", $"""
            ClusterName=test
            SlurmctldHost={host}({address})
            SlurmctldPort={ports[0]}
            SlurmdPort={ports[1]}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            SlurmUser={Environment.UserName}
            SlurmdUser={Environment.UserName}
            AuthInfo=socket={folder["munge.sock"]}
            StateSaveLocation={folder["state"]}
            SlurmdSpoolDir={folder["spool"]}
            SlurmctldPidFile={folder["controller.pid"]}
            SlurmdPidFile={folder["node.pid"]}
            ProctrackType=proctrack/linuxproc
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
            SlurmdParameters=config_overrides
            MaxArraySize=3
            NodeName={host} NodeAddr={address} CPUs=2 RealMemory=2000
            PartitionName=main Nodes={host} State=UP

            """);
        Run("mungekey", "--create", $"--keyfile={folder["munge.key"]}").Succeeded();
        Launch(
            "munged", "--foreground", $"--key-file={folder["munge.key"]}", $"--socket={folder["munge.sock"]}",
            $"--pid-file={folder["munge.pid"]}", $"--seed-file={folder["munge.seed"]}");
        WaitFor(() => Path.Exists(folder["munge.sock"]));
        Launch("slurmctld", "-D");
        Launch("slurmd", "-D");
        WaitFor(() => Run("sinfo", "--noheader", "--format=%t").Output.Trim() == "idle");
    }

    private void WaitFor(Func<bool> ready)
    {
        Patience.Until(() => daemons.Any(daemon => daemon.HasExited) || ready(), () => Log);
        Assert.False(daemons.Any(daemon => daemon.HasExited), Log);
    }

    private void Launch(string program, params string[] arguments)
    {
        var daemon = Process.Start(Tools.StartInfo(Find(program), arguments, folder.Path, Variables));
        daemons.Push(daemon);
        daemon.ErrorDataReceived += (_, line) =>
        {
            lock (log)
            {
                log.AppendLine(line.Data);
            }
        };
        daemon.BeginErrorReadLine();
        daemon.BeginOutputReadLine();
    }
}
