using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Server.OpenAdr;

namespace Hearthflex.Cli.Options;

/// <summary>The options of <c>serve</c> that make it an OpenADR VEN.</summary>
internal sealed class OpenAdrOptions
{
    private const string SecretVariable = "HEARTHFLEX_VTN_SECRET";

    private readonly Option<string>
        _url = new("--vtn-url") { Description = "Follow the events of this OpenADR 3.1 server", HelpName = "URL" },
        _tokenUrl = new("--vtn-token-url")
        {
            Description = "Where to sign in [default: auth/token under --vtn-url]",
            HelpName = "URL",
        },
        _clientId = new("--vtn-client-id")
        {
            Description = $"Who to sign in as; the secret is in {SecretVariable}",
            HelpName = "ID",
        },
        _programs = new("--vtn-programs") { Description = "The programs to follow, and how (JSON)", HelpName = "FILE" };

    public IReadOnlyList<Option<string>> All => [_url, _tokenUrl, _clientId, _programs];

    /// <summary>Null if none of the options is given.</summary>
    public VenOptions? Read(Invocation run, bool isDryRun, bool isDemo)
    {
        if (All.All(option => run.Get(option) is null))
        {
            return null;
        }

        if (isDemo)
        {
            throw new InputException("Simulated homes must not answer a VTN. Leave out --demo or the --vtn options.");
        }

        string Needed(Option<string> option) =>
            run.Get(option) is { Length: > 0 } value ? value : throw new InputException($"OpenADR needs {option.Name} too.");
        return new VenOptions
        {
            HostWording = run.Wording,
            SendsReports = !isDryRun,
            Url = Protected(Needed(_url), _url.Name),
            TokenUrl = run.Get(_tokenUrl) is { } tokenUrl ? Protected(tokenUrl, _tokenUrl.Name) : null,
            ClientId = Needed(_clientId),
            Programs = VtnProgram.Read(Needed(_programs)),
            ClientSecret = Environment.GetEnvironmentVariable(SecretVariable) is { Length: > 0 } secret
                ? secret
                : throw new InputException(
                    $"OpenADR needs the client's secret. Put it in the environment variable {SecretVariable}."),
        };
    }

    private static Uri Protected(string text, string option)
    {
        var url = Parsers.Address(text, option, "https", "http");
        return url.Scheme == "https" || url.IsLoopback
            ? url
            : throw new InputException(
                $"{option} would send credentials to another machine unencrypted. Give an https:// address.");
    }
}
