using Hearthflex.Buildings;
using Hearthflex.Formats;
using Hearthflex.Identification;
using Hearthflex.Tests.Thermal;
using Hearthflex.Thermal;
using MathNet.Numerics.LinearAlgebra;

namespace Hearthflex.Tests.Buildings;

public class ZoneParametersTests
{
    private static readonly ZoneParameters House = BuildingStock.Make(1, 0, "terraced").Envelope;

    [Fact]
    public void AirAlone_DecaysExponentially()
    {
        var step =
            (House with { AirKwhPerK = 2, AirToOutdoorKPerKw = 10, WindowsKPerKw = 10, AirToWallKPerKw = 1e7, AirToMassKPerKw = 1e7 })
                .Network().Discretise(3);

        Assert.Equal(Math.Exp(-0.3), step.A[0, 0], 1e-5);
        Assert.Equal(5 * (1 - Math.Exp(-0.3)), step.B[0], 1e-5);
    }

    [Theory]
    [InlineData("terraced")]
    [InlineData(BuildingStock.Retrofitted)]
    public void Steps_ComposeAndSettleAtTheHeatLoss(string type)
    {
        var envelope = BuildingStock.Make(1, 0, type).Envelope;
        var network = envelope.Network();

        var composed = CreateMatrix.DenseOfArray(network.Discretise(0.25).A).Power(4);
        Assert.Equal(0, (composed - CreateMatrix.DenseOfArray(network.Discretise(1).A)).L1Norm(), 1e-12);
        Assert.Equal(1 / envelope.LossKwPerK(), network.Discretise(1e5).B[0], 1e-9);
    }

    [Fact]
    public void FittedBuilding_KeepsTheFittedLossAndTimeConstant_AndCanBeExported()
    {
        // 0.1 kW/K and ten hours, with no mass of its own.
        const double Loss = Telemetry.StepHours / 10;
        var fitted = new ZoneCoefficients(Loss, [Loss / 0.1], Loss * 20, new double[24]);
        var season = PlainRooms.Model(Season.Heating).Heating! with
        {
            Coefficients = fitted,
            Parameters = Physics.Parameters(fitted, [], Season.Heating),
        };

        var building = FittedBuilding.Of("h", season, isResistive: true);

        var network = building.Envelope.Network();
        Assert.Equal(0.1 * 20, network.HeldAt(20, new Disturbance(0)).Kw, 1e-9);
        Assert.Equal(20, network.SteadyState(0, new Disturbance(0, SunKwM2: 1)).AirC, 1e-6);
        Assert.Equal(10 * Math.Log(2), network.Drift(12).Hours(10, 2), 0.2);
        Assert.Contains("\"wallToOutdoorKPerKw\":10000", BuildingsFile.Write([building]), StringComparison.Ordinal);
        BuildingCheck.Check(building);
    }
}
