using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Server.Devices;

namespace Hearthflex.Cli.Options;

/// <summary>The options of <c>serve</c> that name the devices' broker.</summary>
internal sealed class BrokerOptions
{
    private const string Password = "HEARTHFLEX_MQTT_PASSWORD";

    private readonly Option<string>
        _url = new("--mqtt") { Description = "The devices' broker: mqtt://HOST[:PORT], or mqtts:// for TLS", HelpName = "URL" },
        _user = new("--mqtt-user")
        {
            Description = $"The user at the broker; the password is read from {Password}",
            HelpName = "NAME",
        },
        _authority = new("--mqtt-ca")
        {
            Description = "The authority of the broker's certificate, if not a public one",
            HelpName = "FILE.pem",
        };

    public Option[] All => [_url, _user, _authority];

    public Broker? Read(Invocation run)
    {
        var user = run.Get(_user);
        var authority = run.Get(_authority);
        if (run.Get(_url) is not { } text)
        {
            return (user ?? authority) is null
                ? null : throw new InputException("--mqtt-user and --mqtt-ca need a broker. Give --mqtt.");
        }

        var url = Parsers.Address(text, "--mqtt", "mqtt", "mqtts");
        if (url.UserInfo != "" || url.Host == "" || (authority is not null && url.Scheme == "mqtt"))
        {
            throw new InputException(
                $"Give --mqtt a host and no credentials (use --mqtt-user and {Password}), and mqtts:// with --mqtt-ca.");
        }

        if (url.Scheme == "mqtt" && !url.IsLoopback)
        {
            run.Warn("Commands and the password go to the broker unencrypted. Use mqtts://.");
        }

        var authorities = authority is null ? null : PemFile.Authorities(authority, "--mqtt-ca");
        return new Broker(url, user, Environment.GetEnvironmentVariable(Password), authorities) { HostWording = run.Wording };
    }
}
