using System.Text.Json;

namespace Hearthflex.Tests.Cli;

public sealed class OfferCommandTests : IDisposable
{
    // A 6 kW heater in a house that loses 1/10 + 1/20 + 1/(1 + 19) = 0.2 kW/K, and whose walls hold next to no heat.
    private const string House = """
        {"buildings": [{"id": "h1",
          "envelope": {"airKwhPerK": 3, "wallKwhPerK": 0.01, "massKwhPerK": 0.01, "airToOutdoorKPerKw": 10, "windowsKPerKw": 20,
            "airToWallKPerKw": 1, "wallToOutdoorKPerKw": 19, "airToMassKPerKw": 1},
          "heatPump": {"ratedHeatKw": 6, "ratedCop": 1, "partLoadFactor": 1, "output": [1, 0, 0], "efficiency": [1, 0, 0]},
          "weekday": {"setpointC": [21], "otherKw": [0], "hotWaterLitresPerHour": [0]}}]}
        """;

    private const string Day = "--buildings @house --tariff flat --zone Europe/Brussels --date 2025-01-24";

    private readonly CommandRunner _cli = new();

    public OfferCommandTests() => _cli.Files.Write(House, "house");

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void SimulateBuildings_KeepsTheFilesKeys()
    {
        _cli.Text("simulate buildings --homes 20 --out @stock");
        var keys = Keys(JsonElement.Parse(File.ReadAllText(_cli.Files.PathOf("stock")))).Distinct().Order(StringComparer.Ordinal);
        Assert.Equal(
            "airKwhPerK airToMassKPerKw airToOutdoorKPerKw airToWallKPerKw backupKw buildings efficiency "
            + "envelope floorToGroundKPerKw heatPump "
            + "hotWaterLitresPerHour id litres lossWPerK massKwhPerK maxC minC otherKw output partLoadFactor "
            + "ratedCop ratedHeatKw setpointC "
            + "solarApertureM2 solarRoofKw supplyC tank type wallKwhPerK wallToOutdoorKPerKw weekday weekend windowsKPerKw",
            string.Join(' ', keys));
    }

    [Fact]
    public void Schedule_TenKelvinColder_UsesTheExtraLoss()
    {
        JsonElement mild = _cli.Json($"schedule {Day} --temperature 10"), cold = _cli.Json($"schedule {Day} --temperature 0");
        double More(string key) => cold.GetProperty(key).GetDouble() - mild.GetProperty(key).GetDouble();
        Assert.Equal(0.2 * 10 * 24, More("heatPumpKwh"), 0.5);
        Assert.Equal(0.2 * 10 * 24 * 0.25, More("costEur"), 0.15);
    }

    [Theory]
    [InlineData("2025-03-30", 92)]
    [InlineData("2025-10-26", 100)]
    public void Offers_ClockChange_CoverEveryQuarterHour(string date, int quarters) =>
        Assert.Equal(
            quarters, _cli.Json($"offers {Day.Replace("2025-01-24", date)} --temperature 5").GetProperty("periods")
                .GetArrayLength());

    [Fact]
    public void Schedule_HeaterTooSmall_RunsFlatOutAndWarns()
    {
        var result = _cli.Json($"schedule {Day} --temperature -25");
        Assert.Equal(6 * 24, result.GetProperty("heatPumpKwh").GetDouble(), 0.01);
        Assert.Contains("'h1' cannot stay comfortable", result.GetProperty("warnings")[0].GetString());
    }

    [Theory]
    [InlineData("\"airKwhPerK\": 3", "\"airKwhPerK\": 3e6", "airKwhPerK")]
    [InlineData("ratedCop", "cop", "cop")]
    [InlineData("[21]", "[21, 21, 21, 21, 21]", "5 values of setpointC")]
    [InlineData("\"windowsKPerKw\": 20,", "", "model II")]
    public void Schedule_BadBuilding_NamesTheField(string right, string wrong, string message)
    {
        _cli.Files.Write(House.Replace(right, wrong), "house");
        Assert.Contains(message, _cli.Refusal($"schedule {Day} --temperature 0"));
    }

    [Theory]
    [InlineData("2025-01-24")]
    [InlineData("2025-03-30")]
    public void Schedule_PricesOfThatDayAlone_AreRepeatedAroundIt(string date)
    {
        var hours = Enumerable.Range(0, 24).Where(hour => (date, hour) != ("2025-03-30", 2));
        _cli.Import("prices", "time,price_eur_mwh\n" + string.Concat(hours.Select(hour => $"{date}T{hour:00}:00,{hour - 5}\n")),
            "--zone Europe/Brussels");
        var result = _cli.Json($"schedule --buildings @house --tariff dynamic --date {date} --temperature 5");
        Assert.Equal(150 - 5, result.GetProperty("periods")[0].GetProperty("buyEurMwh").GetDouble());
        Assert.Contains("repeated", result.GetProperty("warnings")[0].GetString());
    }

    [Fact]
    public void Schedule_AbsurdSellingPrice_IsRefused() =>
        Assert.Contains("EUR/MWh", _cli.Refusal($"schedule {Day} --temperature 0 --sell 1e30"));

    [Fact]
    public void Activate_InPart_IsPlayedAsAsked()
    {
        var id = _cli.Json($"offers {Day} --temperature 0 --activate 17:00 --direction decrease --kw 0.5").GetProperty("event")
            .GetString();
        Assert.Equal(0.5, _cli.Json($"simulate event {id}").GetProperty("reductionKw").GetDouble(), 0.001);
    }

    [Fact]
    public void Schedule_KeepsTheHouseholdsContract()
    {
        // The cheapest day sits at the lower limit: 0.25 K under the setpoint in place of 1 K.
        double Kwh() => _cli.Json($"schedule {Day} --temperature 0").GetProperty("heatPumpKwh").GetDouble();
        var freeKwh = Kwh();
        _cli.Import("homes", "home,max_drop_k\nh1,0.25\n");
        Assert.Equal(0.2 * 0.75 * 24, Kwh() - freeKwh, 0.1);
    }

    [Theory]
    [InlineData("max_drop_k", "1.1", 0.1)]
    [InlineData("flexibility", "2.4", 0.2)]
    public void Activate_KeepsTheHouseholdsContract(string column, string value, double slackK)
    {
        _cli.Import("homes", $"home,{column}\nh1,{value}\n");
        var offer =
            _cli.Json($"offers {Day} --temperature 0 --lambda 3 --sigma 3 --payback 0 --activate 17:00 --direction decrease");

        // The air holds 3 kWh/K, so a quarter-hour can draw 12 kW/K on what the contract leaves beyond the band.
        Assert.Equal(12 * slackK, offer.GetProperty("amplitudeKw").GetDouble(), 0.1);
        using var store = Hearthflex.Storage.Store.Open(_cli.Files.PathOf("store.db"));
        Assert.Equal(1 + slackK, Assert.Single(store.Events.All()[0].Commands).DriftK!.Value, 1e-3);
    }

    [Fact]
    public void Activate_OnARelay_IsRefusedUnlessDevicesAreIgnored()
    {
        const string Activate = $"offers {Day} --temperature 0 --activate 17:00 --direction decrease";
        _cli.Import("homes", "home,device_protocol,device_address\nh1,shelly,r1\n");
        var (code, _, error) = CommandRunner.Capture(
            [.. Activate.Split(' ').Select(word => word == "@house" ? _cli.Files.PathOf("house") : word), "--store",
                _cli.Files.PathOf("store.db")]);
        Assert.Equal(3, code);
        Assert.Contains("can only block", error);
        Assert.NotEmpty(_cli.Json($"{Activate} --ignore-devices").GetProperty("commands").EnumerateArray());
    }

    [Fact]
    public void ImportPrices_Energinet_TakesOneAreaInEurosAndUtc()
    {
        const string Spot = "HourUTC;HourDK;PriceArea;SpotPriceDKK;SpotPriceEUR\n"
            + "2025-01-24 10:00;2025-01-24 11:00;DK1;-37,3;-5,5\n2025-01-24 10:00;2025-01-24 11:00;DK2;746;100\n";
        _cli.Import("prices", Spot, "--area DK1 --zone Europe/Copenhagen");
        Assert.Contains("--area", _cli.Refusal("import prices @file"));
        _cli.Import("prices", "time,imbalance_eur_mwh\n2025-01-24T10:00Z,70\n2025-01-24T10:15Z,80\n");
        Assert.Equal(
            ["2025-01-24T10:00:00Z,-5.5,70,70", "2025-01-24T10:15:00Z,-5.5,80,80", "2025-01-24T10:30:00Z,-5.5,,",
                "2025-01-24T10:45:00Z,-5.5,,"],
            Exported("prices"));
    }

    [Fact]
    public void ImportWeather_Epw_IsPlacedInTheYearInUtc()
    {
        var header = "LOCATION,Town,-,BEL,-,0,50.9,4.5,1.0,58\n" + string.Concat(Enumerable.Repeat("COMMENTS,-\n", 7));
        _cli.Import("weather", header + "1995,1,24,12,60,-,3.5,0,0,0,0,0,0,120\n1995,1,24,13,60,-,4.5,0,0,0,0,0,0,150\n",
            "--year 2025");
        Assert.Contains("2025-01-24T10:00:00Z,3.5,120", Exported("weather")[0]);
    }

    private static IEnumerable<string> Keys(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(property => Keys(property.Value).Append(property.Name)),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(Keys),
        _ => [],
    };

    private string[] Exported(string kind)
    {
        _cli.Text($"export {kind} --out @out.csv");
        return File.ReadAllLines(_cli.Files.PathOf("out.csv"))[1..];
    }
}
