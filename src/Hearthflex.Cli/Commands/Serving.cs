using System.Security.Cryptography;
using System.Text;
using Hearthflex.Cli.Shell;
using Hearthflex.Server;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Hearthflex.Cli.Commands;

/// <summary>Runs the server, for a real portfolio and for the demo alike.</summary>
internal static class Serving
{
    /// <param name="hint">What to print once it listens, given its address.</param>
    public static void UntilStopped(
        Invocation run, Store store, ServerOptions options, Action<IServiceCollection> more, string? key = null,
        Func<string, string>? hint = null)
    {
        var lost = new TaskCompletionSource<InputException>();
        using var alone = store.LockForServing(options.IsClustered, fault => lost.TrySetResult(fault));
        options = options with { StopsFile = StopsFile(store, options), HostWording = run.Wording };
        using var server = HearthflexServer.Build(store, options, more);
        try
        {
            server.StartAsync(run.Cancellation).GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is IOException or InvalidOperationException or System.Net.Sockets.SocketException)
        {
            throw new InputException($"The server cannot listen on {options.Urls}: {fault.Message} Give other --urls.", fault);
        }

        if (!store.Keys.Any())
        {
            run.Warn("There is no key yet, so nobody can sign in. Make one with 'hearthflex keys create NAME --role admin'.");
        }

        var urls = string.Join(" and ", server.Urls);

        // Unwrapped, so that its commands can be pasted.
        run.Print(new { server.Urls, Key = key }, console => console.Profile.Out.Writer.WriteLine(
            $"Listening on {urls}. Ctrl-C stops it.\n{hint?.Invoke(server.Urls.First())}".TrimEnd()));
        var stopping = server.WaitForShutdownAsync(run.Cancellation);
        if (Task.WaitAny(stopping, lost.Task) == 1)
        {
            server.Lifetime.StopApplication();
            stopping.GetAwaiter().GetResult();
            throw lost.Task.Result;
        }

        stopping.GetAwaiter().GetResult();
    }

    public static void AddBroker(IServiceCollection services, Broker? broker, bool steers)
    {
        if (broker is not null)
        {
            MqttDevices.AddTo(services, broker);
            if (steers)
            {
                services.AddRunning<LiveSteering>();
            }
        }
    }

    /// <summary>Beside a SQLite file. For PostgreSQL, in the user's state, where each node of a cluster has its own.</summary>
    private static string StopsFile(Store store, ServerOptions options)
    {
        if (!store.IsShared)
        {
            return $"{store.Name}-stops";
        }

        var folder = Environment.GetEnvironmentVariable("STATE_DIRECTORY") ?? Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "hearthflex");
        var server = SHA256.HashData(Encoding.UTF8.GetBytes($"{store.Name} {(options.IsClustered ? options.Urls : "")}"));
        return Path.Combine(folder, $"stops-{Convert.ToHexStringLower(server, 0, 8)}");
    }
}
