using Hearthflex.Buildings;

namespace Hearthflex.Tests.Buildings;

public class EnvelopeTests
{
    private static readonly Envelope House = BuildingStock.Make(1, 0, "terraced").Envelope;

    [Fact]
    public void AirAlone_DecaysExponentially()
    {
        var (keep, gain) =
            (House with { AirKwhPerK = 2, AirToOutdoorKPerKw = 10, WindowsKPerKw = 10, AirToWallKPerKw = 1e7, AirToMassKPerKw = 1e7 })
                .Discretise(3);

        Assert.Equal(Math.Exp(-0.3), keep[0, 0], 1e-5);
        Assert.Equal(5 * (1 - Math.Exp(-0.3)), gain[0, 0], 1e-5);
    }

    [Theory]
    [InlineData("terraced")]
    [InlineData(BuildingStock.Retrofitted)]
    public void Steps_ComposeAndSettleAtTheHeatLoss(string type)
    {
        var envelope = BuildingStock.Make(1, 0, type).Envelope;

        Assert.Equal(0, (envelope.Discretise(0.25).Keep.Power(4) - envelope.Discretise(1).Keep).L1Norm(), 1e-12);
        Assert.Equal(1 / envelope.LossKwPerK(), envelope.Discretise(1e5).Gain[0, 0], 1e-9);
    }
}
