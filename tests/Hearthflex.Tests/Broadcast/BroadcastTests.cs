using System.Text.Json;
using CsCheck;
using Hearthflex.Broadcast;
using Hearthflex.Simulation;
using Hearthflex.Tests.Cli;

namespace Hearthflex.Tests.Broadcast;

public sealed class BroadcastTests
{
    private static readonly HomeRule Rule = new();

    [Fact]
    public void Rule_IsBlindToScaleAndGuardsNoSpread()
    {
        Assert.Equal(-0.5 * (4 - 2) / 1, Rule.Hear([1, 3], 4), 1e-12);
        Assert.Equal(-0.5 * (4 - 2) / 1, Rule.Hear([1e6, 3e6], 4e6), 1e-12);
        Assert.Equal(0, Rule.Hear([0.1, 0.1, 0.1], 99));
        Assert.Equal(0.3, Rule.Hear([1, 3], Rule.SignalFor([1, 3], 0.3)), 1e-12);
    }

    [Fact]
    public void Population_DrawsThePublishedPower()
    {
        var homes = new FlexHouses(1200, 1, Rule, 4);
        Assert.Equal(4500, Enumerable.Range(0, 576).Select(_ => homes.Step(null, 4, 0)).ToList().Skip(288).Average(), 100.0);
    }

    [Fact]
    public void AnySignal_KeepsRoomsWithinTheirBand()
    {
        double?[] odd = [null, double.NaN, double.PositiveInfinity, double.MinValue, 1e99, -1e99, 7, 0, 1e-300];
        Gen.Select(Gen.Int, Gen.Int[1, 100]).Seeded().Sample(
            (seed, hold) =>
            {
                var (random, homes, signal) = (new Random(seed), new FlexHouses(50, seed, Rule, 4), default(double?));
                for (var step = 0; step < 500; step++)
                {
                    // Every third case runs away exponentially, which holds the setpoint at its end.
                    signal = seed % 3 == 0 ? Math.Sign(seed) * Math.Pow(1.3, step) : step % hold == 0
                        ? odd[random.Next(odd.Length)] : signal;
                    homes.Step(signal, 4, 0);

                    // The setpoint's range and the dead band.
                    Assert.All(homes.IndoorC, celsius => Assert.InRange(celsius, 23 - 2.5, 23 + 2.5));
                }
            },
            iter: 30,
            threads: 1);
    }

    [Theory]
    [InlineData("--temperature 4", false)]
    [InlineData("--temperature 15 --controller paper", false)]
    [InlineData("--temperature -40", true)]
    public void Steer_KeepsTheBand_OrSaysThatTheHeatersCannot(string options, bool warns)
    {
        using var cli = new CommandRunner();
        var result = cli.Json($"steer --homes 60 --max-offset 0.5 --gain 2 {options}");
        var isWithin = result.GetProperty("steps").EnumerateArray()
            .All(step => step.GetProperty("coldestC").GetDouble() >= 23 - 1 && step.GetProperty("warmestC").GetDouble() <= 23 + 1);
        Assert.Equal((!warns, warns), (isWithin, result.GetProperty("warnings").GetRawText().Contains("past their band")));
    }

    [Fact]
    public void Auto_TracksAndBeatsThePaper()
    {
        var trial = new SteeringTrial(SteeringTrial.PaperReference(1200)) { Seed = 50 };
        var error = trial.Run().TrackingError;
        Assert.InRange(error, 0.03, 0.15);
        Assert.True(error < (trial with { Kind = ControllerKind.Paper }).Run().TrackingError * 2 / 3);
    }

    [Theory]
    [InlineData("Auto")]
    [InlineData("Paper")]
    public void SavedState_GoesOnExactly(string kind)
    {
        var (state, homes, totalKw) =
            (new ControllerState(Enum.Parse<ControllerKind>(kind), Rule), new FlexHouses(600, 1, Rule, 4), 0.0);
        for (var step = 0; step < 80; step++)
        {
            totalKw = homes.Step(Controller.Step(state, new(0, 4, 0, [(1, totalKw)])).Signal, 4, 0);
        }

        var (copy, input) =
            (JsonSerializer.Deserialize<ControllerState>(JsonSerializer.Serialize(state))!, new ControllerInput(500, 4, 0, []));
        Assert.All(Enumerable.Range(0, 5), _ => Assert.Equal(Controller.Step(state, input), Controller.Step(copy, input)));
        Assert.NotNull(Controller.Step(copy, input).PredictedKw);
    }

    [Theory]
    [InlineData("Auto")]
    [InlineData("Paper")]
    public void TotalsThatShowNothing_AreRejected(string kind)
    {
        var (state, random) = (new ControllerState(Enum.Parse<ControllerKind>(kind), Rule), new Random(1));
        var outputs = Enumerable.Range(0, 74)
            .Select(_ => Controller.Step(state, new(0, 4, 0, [(1, 5000 + 300 * random.NextDouble())]))).ToList();
        Assert.Equal(1, state.RejectedFits);
        Assert.Null(outputs[^1].PredictedKw);
    }

    [Fact]
    public void Observer_GivesWhatTheBuildingsModelMisses()
    {
        var building = new SteadyThenSunny();
        var observer = new BuildingObserver(building);
        var disturbancesK = Enumerable.Range(0, 330).Select(_ => observer.DisturbanceK(0)).ToList();
        Assert.Equal(0, disturbancesK[..300].Sum(Math.Abs), 1e-6);
        Assert.InRange(disturbancesK[300..].Sum(), 0.6, 1);
    }

    [Fact]
    public void Steer_SaysBeforehandWhatCannotBeHeld()
    {
        using var tool = new CommandRunner();
        tool.Files.Write("time,kw\n2025-01-15T12:00Z,-9000\n2025-01-15T13:00Z,0\n", "much.csv");
        var result = tool.Json("steer --reference @much.csv --report @steer.html");
        Assert.Contains("cannot hold", result.GetProperty("warnings")[0].GetString(), StringComparison.Ordinal);
        Assert.True(result.GetProperty("trackingError").GetDouble() > 0.2);
        Assert.Contains("out of range", tool.Refusal("steer --gain 0"), StringComparison.Ordinal);
    }

    [Fact]
    public void Steer_WarnsWhenItDoesNotHelp()
    {
        using var tool = new CommandRunner();
        Assert.Contains("no better than doing nothing", tool.Json("steer --homes 1").GetProperty("warnings").GetRawText(),
            StringComparison.Ordinal);
    }

    [Fact]
    public void Steer_DatesALongReference()
    {
        using var tool = new CommandRunner();
        tool.Files.Write("time,kw\n2025-01-15T12:00Z,0\n2025-01-16T12:00Z,50\n2025-01-16T13:00Z,0\n", "long.csv");
        Assert.Contains(
            "16 Jan", tool.Text("steer --homes 50 --controller paper --reference @long.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void Report_StartsOnlyPowerAndSignalAtZero()
    {
        using var tool = new CommandRunner();
        tool.Json("steer --homes 50 --controller paper --report @steer.html");
        Assert.Equal(2, File.ReadAllText(tool.Files.PathOf("steer.html")).Split("\"rangemode\":\"tozero\"").Length - 1);
    }

    private sealed class SteadyThenSunny : IRealBuilding
    {
        private int _step;

        public BuildingMeasurement? Measure(double offsetK) => new(_step++ < 300 ? 21 : 22, 5, 2);
    }
}
