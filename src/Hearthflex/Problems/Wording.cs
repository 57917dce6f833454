using System.Text;
using System.Text.Json;

namespace Hearthflex;

/// <summary>
/// A front end's terms for inputs, remedies and times. What it does not have, it says in the plain words of this class.
/// </summary>
internal class Wording
{
    /// <summary>The library's, which names no flag, key or field.</summary>
    public static Wording Plain { get; } = new();

    public string Say(Problem problem)
    {
        var text = new StringBuilder();
        foreach (var part in problem.Parts)
        {
            var words = part switch
            {
                Instant time => Time(time),
                Term { Name: Input input } term => Name(input, term.Value),
                Term { Name: Remedy remedy } term => Name(remedy, term.Value),
                _ => (string)part,
            };
            var opensSentence = part is Term && (text.Length == 0 || text is [.., '.', ' ']);
            text.Append(opensSentence ? char.ToUpperInvariant(words[0]) + words[1..] : words);
        }

        return text.ToString();
    }

    public List<string> Say(IEnumerable<Problem> problems) => [.. problems.Select(Say)];

    protected virtual string Time(Instant time) => time.ToString();

    protected virtual string Name(Input input, string? value)
    {
        var name = input switch
        {
            Input.Temperature => "a steady temperature",
            Input.Zone => "a time zone",
            Input.From => "the start",
            Input.To => "the end",
            Input.Mqtt => "a broker",
            Input.MqttCa => "the authority's certificate",
            Input.Steer => "steering",
            _ => JsonNamingPolicy.KebabCaseLower.ConvertName(input.ToString()).Replace('-', ' '),
        };
        return value is null ? name : $"{name} {value}";
    }

    protected virtual string Name(Remedy remedy, string? method)
    {
        var name = remedy switch
        {
            Remedy.Import => "an import",
            Remedy.ImportMeter => "an import of readings",
            Remedy.ImportWeather => "an import of weather",
            Remedy.ImportThermostat => "an import of thermostat logs",
            Remedy.ImportHomes => "an import of homes",
            Remedy.Identify => "identification",
            Remedy.FitThermal => "the thermal fit",
            Remedy.VerifyAll => "verification",
            Remedy.Learn => "learning",
            Remedy.Backtest => "a back-test",
            Remedy.ListEvents => "the list of events",
            Remedy.ListHomes => "an export of the homes",
            Remedy.SimulateBuildings => "the simulator",
            Remedy.ListKeys => "the list of keys",
            Remedy.CreateKey => "the key tool",
            Remedy.CreateAdminKey => "the key tool, for an admin",
            Remedy.CopyStore => "a copy of the store",
            Remedy.CheckStore => "a check of the store",
            _ => throw new ArgumentOutOfRangeException(nameof(remedy)),
        };
        return method is null ? name : $"{name} by the {method} method";
    }
}
