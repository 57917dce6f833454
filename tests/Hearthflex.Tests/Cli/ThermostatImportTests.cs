namespace Hearthflex.Tests.Cli;

public sealed class ThermostatImportTests : IDisposable
{
    private const string Header = "home,time,mode,indoor_c,hvac_kw\n";
    private const string Plain = Header + "a,2025-01-06T00:00Z,heat,20,1\na,2025-01-06T00:05Z,idle,21,0\n";

    private const string Ecobee = """
        #,Thermostat,identifier,3110
        #,Thermostat,name,Hall
        #,Start,date,2025-03-09

        Date,Time,System Setting,System Mode,Cool Set Temp (F),Heat Set Temp (F),Current Temp (F),Outdoor Temp (F),Cool Stage 1 (sec),Heat Stage 1 (sec)
        2025-03-09,01:50:00,auto,heatStage1On,77,68,66.2,32,0,150,
        2025-03-09,01:55:00,auto,heatOff,77,68,68,32,0,0,
        2025-03-09,02:00:00,,,,,,32,,,
        2025-03-09,03:00:00,auto,compressorCoolStage1On,77,68,78.8,50,300,0,
        """;

    private readonly CommandRunner _app = new();

    public void Dispose() => _app.Dispose();

    [Fact]
    public void Ecobee_GivesItsIdAndTheSetpointInForce()
    {
        _app.Import("thermostat", Ecobee, "--zone America/New_York");
        Assert.Equal(
            ["3110,2025-03-09T06:50:00Z,19,20,heat,,150,0", "3110,2025-03-09T06:55:00Z,20,20,idle,,0,0",
                "3110,2025-03-09T07:00:00Z,26,25,cool,,300,10"],
            Exported());
    }

    [Fact]
    public void Ecobee_TakesTheHomeGiven()
    {
        _app.Import("thermostat", Ecobee, "--zone America/New_York --home mine");
        Assert.StartsWith("mine,", Exported()[0]);
    }

    [Fact]
    public void Ecobee_KeepsItsIdWhenOnlyTheTableHasSemicolons()
    {
        _app.Import("thermostat", "#,Thermostat,identifier,7\n"
            + Ecobee[Ecobee.IndexOf("Date,", StringComparison.Ordinal)..].Replace(',', ';'), "--zone America/New_York");
        Assert.StartsWith("7,", Exported()[0]);
    }

    [Fact]
    public void Export_ImportsAgainUnchanged()
    {
        _app.Import("thermostat", Ecobee, "--zone America/New_York");
        _app.Import("thermostat", Plain);
        var first = Exported();
        using var other = new CommandRunner();
        other.Import("thermostat", File.ReadAllText(_app.Files.PathOf("out.csv")));
        other.Json("export thermostat --out @out.csv");
        Assert.Equal(first, File.ReadAllLines(other.Files.PathOf("out.csv"))[1..]);
    }

    [Fact]
    public void LaterFile_CorrectsOnlyTheCellsItFills()
    {
        _app.Import("thermostat", Plain);
        _app.Import("thermostat", Header + "a,2025-01-06T00:00Z,,19.5,\n");
        Assert.Equal(["a,2025-01-06T00:00:00Z,19.5,,heat,1,,", "a,2025-01-06T00:05:00Z,21,,idle,0,,"], Exported());
    }

    [Fact]
    public void RepeatedHour_IsToldApartByOrder()
    {
        string[] clocks = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"];
        var result = _app.Import(
            "thermostat", Header + string.Concat(
                clocks.Select(clock => $"a,2025-10-26 {clock},heat,20,1\n")), "--zone Europe/Zurich");
        Assert.Equal(6, result.GetProperty("readings").GetInt32());
    }

    [Theory]
    [InlineData(Ecobee, "Give --zone")]
    [InlineData(Header + "b,2025-01-06T00:00Z,heat,70,1", "If it is in °F")]
    [InlineData(Header + "b,2025-01-06T00:00Z,dry,20,1", "line 2: 'dry'")]
    [InlineData(Header + "b,2025-01-06T00:00Z,heat,20,3500", "Give kW")]
    [InlineData(Header, "no values")]
    [InlineData("home,time,mode,indoor_c\nb,2025-01-06T00:00Z,heat,20", "Add hvac_kw")]
    [InlineData("time,mode,indoor_c,hvac_kw\n2025-01-06T00:00Z,heat,20,1", "--home")]
    [InlineData("home,time,mode,indoor_c,runtime_s\nb,2025-01-06T00:00Z,heat,20,900\nb,2025-01-06T00:05Z,heat,20,0", "does not fit")]
    public void BadFile_IsRefusedWithTheFilesBeforeIt(string text, string expected)
    {
        _app.Files.Write(Plain, "good");
        _app.Files.Write(text, "bad");
        Assert.Contains(expected, _app.Refusal("import thermostat @good @bad"));
        Assert.Empty(Exported());
    }

    private string[] Exported()
    {
        _app.Json("export thermostat --out @out.csv");
        return File.ReadAllLines(_app.Files.PathOf("out.csv"))[1..];
    }
}
