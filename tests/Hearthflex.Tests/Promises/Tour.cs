using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Hearthflex.Cli;

namespace Hearthflex.Tests.Promises;

/// <summary>Runs every command on a dozen simulated homes, and keeps the JSON of each. A word that starts with @ names a file.</summary>
internal sealed class Tour : IDisposable
{
    private const string HomesFile =
        "home,groups,station,latitude,longitude,appliance,rated_kw,flexibility,max_drop_k,max_block_minutes,quiet_hours,opted_out,"
        + "enrolled_from,enrolled_until,device_protocol,device_address,accepts_no_timer\n"
        + "manor,feeder-7;north,garden,47.25,8.5,heat-pump,2.5,high,1.5,90,22:00-06:00,true,"
        + "2025-01-01T00:00Z,2026-01-01T00:00Z,tasmota,manor-relay,true\n";

    private const string Day = "--buildings @houses.json --date 2025-01-24";

    public Scratch Files { get; } = new();

    public string StorePath => Files.PathOf("store.db");

    public List<(string Command, JsonElement Json)> Answers { get; } = [];

    public void FillStore()
    {
        Run("simulate portfolio --homes 12 --days 14 --seed 1 --shares thermostat=0.25 --zone Europe/Zurich --out @sim --import");
        Run("identify --method paper");
        Run("identify");
        Run("thermal fit --method paper");
        Run("thermal fit");
        foreach (var day in new[] { 20, 21, 22 })
        {
            Run($"plan --start 2025-01-{day}T17:00 --duration 30m --control-share 0.2 --id trial-{day}");
            Run($"simulate event trial-{day} --import");
        }

        Run("verify --all");
        Run("learn");
        Run("plan --start 2025-01-25T17:00 --duration 30m --id dropped");
        Run("events cancel dropped");
        Import("homes", HomesFile);
        Import("meter", "home,time,kwh\nmanor,2025-01-06T00:00Z,1\nmanor,2025-01-06T01:00Z,2\nmanor,2025-01-06T03:00Z,0.5\n");
        Import("weather", "station,time,temperature_c,issued\n"
            + "garden,2025-01-06T00:00Z,-3.5,\ngarden,2025-01-07T00:00Z,2,2025-01-06T12:00Z\n");
        Import("events", "event,home,start,end,direction\npast,manor,2025-01-06T01:00Z,2025-01-06T02:00Z,increase\n");
        Import("prices", "time,price_eur_mwh,imbalance_short_eur_mwh,imbalance_long_eur_mwh\n"
            + "2025-01-06T00:00Z,80.5,120,-15\n2025-01-06T00:15Z,81,121,-16\n");
        Run("simulate buildings --homes 2 --out @houses.json");
        Run($"offers {Day} --activate 17:00 --direction increase --ignore-devices");
        Run("keys create anna --role operator");
        Run($"keys revoke {Run("keys create tenant --home manor").GetProperty("id")}");
    }

    /// <summary>What the commands that change nothing say of the store, by command.</summary>
    public Dictionary<string, JsonElement> ReadStore()
    {
        var events = Run("events list").GetProperty("events").EnumerateArray().Select(one => $"events show {one.GetProperty("event")}");
        string[] commands = ["events list", .. events, "keys list", "verify trial-20 --history"];
        var said = commands.ToDictionary(command => command, command => Run(command));
        string[] exports =
            ["meter", "weather", "thermostat", "prices", "homes", "events", "heating-load --from 2025-01-15T06:00 --to 2025-01-15T09:00"];
        foreach (var kind in exports)
        {
            Run($"export {kind} --out @export.csv");
            said[$"export {kind}"] = Columns(Files.PathOf("export.csv"));
        }

        Run("export buildings --out @fitted.json");
        said["export buildings"] = JsonElement.Parse(File.ReadAllText(Files.PathOf("fitted.json")));
        return said;
    }

    public void RunTheRest()
    {
        Run("forecast --start 2025-01-27T17:00 --duration 30m");
        Run("plan --start 2025-01-27T17:00 --duration 30m --target 5000", code: 3);
        Run("verify --all");
        Run("backtest");
        Run("thermal validate");
        Run("thermal shed --start 2025-01-27T17:00 --duration 1h --setpoint-change 2K");
        Run("thermal study");
        Run($"schedule {Day}");
        Run($"schedule {Day} --temperature -35");
        Run($"offers {Day} --sweep delay");
        Run($"simulate event {Answer($"offers {Day} --activate").GetProperty("event")}");
        Run($"events approve {Run("plan --start 2100-01-27T17:00 --duration 30m --temperature 0 --ignore-devices").GetProperty("event")}");
        Run("steer --homes 50");
        Run("assess @sim/meter.csv.gz --weather @sim/weather.csv --report @report.html");
        Run("demo --homes 20 --out @demo --store @demo.db");
        Run("serve --urls http://127.0.0.1:0 --store @served.db");
        Run("store check");
        Run("store backup @backup.db");
        Run("store copy @copy.db");
        Run("learn --forget");
        Run("homes erase manor");
        Run("homes add manor");
    }

    /// <summary>The JSON of the last command that began with these words.</summary>
    public JsonElement Answer(string words) => Answers.Last(one => one.Command.StartsWith(words, StringComparison.Ordinal)).Json;

    public JsonElement Run(string command, int code = 0)
    {
        var args = command.Split(' ').Select(word => word is ['@', .. var name] ? Files.PathOf(name) : word).Append("--json").ToList();
        if (!args.Contains("--store"))
        {
            args.AddRange("--store", StorePath);
        }

        using var interrupt = new CancellationTokenSource();
        using var output = new InterruptingWriter(interrupt);
        using var error = new StringWriter();
        Assert.True(App.Run([.. args], output, error, interrupt.Token) == code, $"{command}: {error}");
        Answers.Add((command, JsonElement.Parse(output.ToString())));
        return Answers[^1].Json;
    }

    public void Dispose() => Files.Dispose();

    /// <summary>The cells of each column of a CSV file or, if they are many, their hash.</summary>
    private static JsonElement Columns(string file)
    {
        static object Cell(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : text;
        var rows = File.ReadLines(file).Select(line => line.Split(',')).ToList();
        var columns = new Dictionary<string, object>();
        foreach (var (place, name) in rows[0].Index())
        {
            var cells = rows.Skip(1).Select(row => row[place]).ToList();
            columns[name] = cells.Count <= 100
                ? cells.ConvertAll(Cell)
                : Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', cells))));
        }

        return JsonSerializer.SerializeToElement(columns);
    }

    private void Import(string kind, string text)
    {
        Files.Write(text, "import.csv");
        Run($"import {kind} @import.csv");
    }

    /// <summary>Presses Ctrl-C once the command has answered, which is how serve ends.</summary>
    private sealed class InterruptingWriter(CancellationTokenSource interrupt) : StringWriter
    {
        public override void WriteLine(string? value)
        {
            base.WriteLine(value);
            interrupt.Cancel();
        }
    }
}
