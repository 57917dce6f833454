using Hearthflex.Formats.Tables;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Tests.Workflows;

public sealed class MeterUnitTests : IDisposable
{
    private static readonly ImportOptions OfA = new() { Home = "a" };

    private readonly ImportFixture _meter = new(DataKind.Meter);

    // 1.2 and 0.5 kWh in half an hour are 2.4 and 1 kW.
    [Theory]
    [InlineData("time,mwh/@00:00Z,0.0012/@00:30Z,0.0005")]
    [InlineData("Zeit;Verbrauch/;MWh/@00:00Z;0,0012/@00:30Z;0,0005")]
    [InlineData("time,value,unit/@00:00Z,0.0012,MWh/@00:30Z,0.0005,MWh")]
    [InlineData("time,Import (MWh),Export (MWh)/@00:00Z,0.002,0.0008/@00:30Z,0.0005,0")]
    [InlineData("time,Usage (MWh),Usage (kWh)/@00:00Z,0.001,1.2/@00:30Z,0.001,0.5")]
    [InlineData("time,Usage (MWh),Demand (kW)/@00:00Z,0.001,2.4/@00:30Z,0.001,1")]
    [InlineData("time,kwh/@00:00Z,1.2 kWh/@00:30Z,0.5")]
    [InlineData("time,usage/@00:00Z,1.2kWh/@00:30Z,0.5KWH")]
    [InlineData("Zeit;Verbrauch/@00:00Z;1,2\u00A0kWh/@00:30Z;0,5\u00A0kWh")]
    [InlineData("time,usage/@00:00Z,1200 Wh/@00:30Z,500 Wh")]
    [InlineData("time,usage/@00:00Z,0.0012 MWh/@00:30Z,0.0005 MWh")]
    [InlineData("time,power/@00:00Z,2400 W/@00:30Z,1000 W")]
    [InlineData("Zeit;Verbrauch;Ersatzwert/@00:00Z;1,2 kWh;/@00:30Z;;0,5 kWh")]
    public void Unit_IsTakenFromTheNameOrTheCells(string text)
    {
        _meter.Add(text, OfA);
        Assert.Equal([2.4f, 1f], _meter.Kw());
    }

    [Fact]
    public void RegisterInMwh_IsDifferenced()
    {
        _meter.Add("time,mwh/@00:00Z,12.345/@00:30Z,12.3462/@01:00Z,12.3467", OfA with { Cumulative = true });
        Assert.Equal([2.4f, 1f], _meter.Kw());
    }

    [Fact]
    public void PricePerMwh_IsNoEnergy()
    {
        var file = _meter.Files.Write("time,usage,Spot (€/MWh)\n2025-01-06T00:00Z,1.2 kWh,80\n2025-01-06T00:30Z,0.5 kWh,90");
        _meter.AddFiles([file], OfA);
        Assert.Equal([2.4f, 1f], _meter.Kw());
    }

    [Theory]
    [InlineData("time,usage/@00:00Z,1.2 kWh/@00:30Z,500 Wh", "another unit than the rows above")]
    [InlineData("time,kwh/@00:00Z,120 Wh/@00:30Z,50 Wh", "are in wh, but")]
    [InlineData("time,a,b/@00:00Z,1 kWh,2 Wh/@00:30Z,1 kWh,2 Wh", "are in wh, but")]
    [InlineData("time,kwh/@00:00Z,1.2 mWh/@00:30Z,1 mWh", "is not a number")]
    [InlineData("time,Import (kWh),Export (MWh)/@00:00Z,2,0.0008/@00:30Z,0.5,0", "in both")]
    public void Units_ThatDisagreeAreRefused(string text, string cause) => Assert.Contains(cause, _meter.Refusal(text));

    [Fact]
    public void UnitInCells_IsNotOverruled() => Assert.Contains(
        "contradicts --unit kw", _meter.Refusal("time,usage/@00:00Z,1.2 kWh/@00:30Z,0.5 kWh", OfA with { Unit = MeterUnit.Kw }));

    public void Dispose() => _meter.Dispose();
}
