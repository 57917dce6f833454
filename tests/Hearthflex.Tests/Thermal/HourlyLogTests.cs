using System.Text.Json;
using Hearthflex.Buildings;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Thermal;
using MathNet.Numerics.Statistics;

namespace Hearthflex.Tests.Thermal;

public class HourlyLogTests
{
    private const int Days = 42;
    private const double LossKwPerK = 0.06, KwhPerK = 2, RadiatorHours = 1.5;

    private static readonly Home Home = new("known");
    private static readonly Instant Split = KnownHouse.Start + Duration.FromDays(30);
    private static readonly Climate Climate = new(
        new Weather(Hourly(hour => 4 + 4 * Math.Sin(hour / 37.0) + 2 * Math.Sin(hour * Math.Tau / 24)), Hourly(_ => 0)),
        DateTimeZone.Utc);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Fit_HouseWithRadiatorsAndHotWaterPredictsUnseenDays(int seed)
    {
        var log = Radiators(seed);
        var fit = Fit(log.Slice(new Interval(null, Split)));
        var season = fit.Model!.Heating!;
        Assert.Null(fit.Reason);
        var errors = ThermalValidation.EveryHour(Home, log.Slice(new Interval(Split, null)), Climate, season)
            .FindAll(error => error.Hours == 4);
        var noChangeK = errors.Select(error => error.NoChangeK).RootMeanSquare();
        Assert.InRange(errors.Select(error => error.ErrorK).RootMeanSquare(), 0, noChangeK / 2);
        Assert.InRange((double)errors.Count(season.Check!.Covers) / errors.Count, 0.65, 0.95);

        // Two lags in series: the drift two hours after the heat for 17 K is withheld. The log's load includes hot water.
        const double Tau = KwhPerK / LossKwPerK, GapK = 17;
        var driftK =
            GapK * (1 - (Tau * Math.Exp(-2 / Tau) - RadiatorHours * Math.Exp(-2 / RadiatorHours)) / (Tau - RadiatorHours));
        var loadKw = season.Coefficients.HoldingKw(4 + GapK, 4, 0, 0, 12);
        Assert.InRange(loadKw, LossKwPerK * GapK, 1.25 * LossKwPerK * GapK);
        Assert.InRange(new ThermalLoad(season).MinutesToDrift(driftK, loadKw, 4), 45, 125);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Fit_ThermostatsFeedbackDoesNotLengthenTheTimeToDrift(int seed)
    {
        var (log, climate) = KnownHouse.Run(Days, _ => true, seed);
        var kw = log.HvacKw!.Resample(KnownHouse.Start, Duration.FromHours(1), 24 * Days);
        var hourly = Log(Hourly(hour => log.IndoorC[12 * hour]), kw);
        var season = ThermalFitter.Fit(Home, hourly, climate, IdentificationMethod.Auto).Model!.Heating!;

        // The true house, by Euler's method, once 2 kW are withheld.
        var (airK, massK, minutes) = (0.0, 0.0, 0);
        for (; airK < 2; minutes++)
        {
            var toMassKw = airK - massK;
            airK += (2 - KnownHouse.LossKwPerK * airK - toMassKw) / KnownHouse.AirKwhPerK / 60;
            massK += toMassKw / KnownHouse.MassKwhPerK / 60;
        }

        Assert.True(season.IsTrusted);
        Assert.InRange(new ThermalLoad(season).MinutesToDrift(2, 2, 2), 0.4 * minutes, 1.1 * minutes);
    }

    [Fact]
    public void Fit_RoomThatOnlyNoiseMovesIsNeverUsedForComfort()
    {
        var fits = Enumerable.Range(1, 6).Select(seed =>
        {
            var (random, roomK) = (new Random(100 * seed), 0.0);
            return Fit(Log(Hourly(_ => 21 + (roomK = 0.95 * roomK + random.NextDouble() - 0.5)), Radiators(seed).HvacKw!));
        }).ToList();
        Assert.All(fits, fit => Assert.False(fit.Model?.Heating?.IsTrusted ?? false));
        Assert.Contains(fits, fit => fit.Reason!.Contains("not used for comfort", StringComparison.Ordinal));
    }

    [Fact]
    public void ModelInDoubt_GivesWayToTheCautiousHouse()
    {
        var season = PlainRooms.Model(Season.Heating).Heating! with { Check = new ThermalCheck([1, 1, 1, 1, 1, 1], 0.9, true) };

        // With 12 hours and 20 K, a kelvin takes 12 / 20 hours, whatever the load.
        Assert.Equal(36, new ThermalLoad(season).MinutesToDrift(1, 0.1, 0), 6);
        var fitted = Fit(Radiators(1)).Model!.Heating! with { Check = season.Check };
        var zone = FittedBuilding.Of("known", fitted, isResistive: true).Envelope;
        Assert.Equal(12, zone.AirKwhPerK * zone.AirToOutdoorKPerKw, 6);

        // A running power far below the need is no limit: the heater holds 21 °C at the log's coldest, −5 °C.
        double[] setpointC = [.. Enumerable.Repeat(21.0, 24)];
        var weak = fitted with { Rated = new(0.1, 8, 0, -5, 15), WeekdaySetpointC = setpointC, WeekendSetpointC = setpointC };
        Assert.Equal(
            26 * fitted.Parameters.HeatTransferKwPerK.Mean - fitted.Parameters.OccupantGainKw.Mean,
            FittedBuilding.Of("known", weak, isResistive: true).HeatPump.RatedHeatKw, 6);
    }

    [Fact]
    public void Json_KeepsTheNewTermsAndReadsModelsWithoutThem()
    {
        var log = Radiators(1);
        var season = Fit(log).Model!.Heating!;
        var json = JsonSerializer.SerializeToNode(season)!.AsObject();
        Assert.Equal(
            ThermalValidation.EveryHour(Home, log, Climate, season),
            ThermalValidation.EveryHour(Home, log, Climate, json.Deserialize<ThermalSeason>()!));

        Assert.True(json.Remove("Check") && json.Remove("DriftMargin"));
        var room = json["Room"]!.AsObject();
        Assert.True(room.Remove("Emitters") && room.Remove("Knee") && room.Remove("HiddenGains"));
        var released = json.Deserialize<ThermalSeason>()!;
        Assert.Equal((true, 1.0), (released.IsTrusted, released.DriftMargin));
        Assert.NotEmpty(ThermalValidation.EveryHour(Home, log, Climate, released));
    }

    /// <summary>One node behind radiators, on a heating curve that rests now and then. Hot water takes an hour a day.</summary>
    private static ThermostatLog Radiators(int seed)
    {
        var random = new Random(seed);
        double[] indoorC = new double[24 * Days], kw = new double[24 * Days];
        var (airC, radiatorKw, unknownKw, heats) = (21.0, 1.0, 0.0, true);
        for (var hour = 0; hour < kw.Length; hour++)
        {
            var outdoorC = Climate.At(KnownHouse.Start + Duration.FromHours(hour + 0.5)).TemperatureC;
            heats = hour % 3 == 0 ? random.NextDouble() < 0.8 : heats;
            var isHotWater = random.Next(24) == 0;
            var heatKw = heats && !isHotWater ? 1.3 * LossKwPerK * (21 - outdoorC) : 0;
            (indoorC[hour], kw[hour]) = (Math.Round(airC, 1), isHotWater ? 2.5 : heatKw);
            unknownKw = 0.9 * unknownKw + 0.1 * (random.NextDouble() - 0.5);
            for (var minute = 0; minute < 60; minute++)
            {
                radiatorKw += (heatKw - radiatorKw) / RadiatorHours / 60;
                airC += (radiatorKw + unknownKw + LossKwPerK * (outdoorC - airC)) / KwhPerK / 60;
            }
        }

        return Log(Hourly(hour => indoorC[hour]), Hourly(hour => kw[hour]));
    }

    private static ThermalFit Fit(ThermostatLog log) => ThermalFitter.Fit(Home, log, Climate, IdentificationMethod.Auto);

    private static ThermostatLog Log(TimeSeries indoorC, TimeSeries kw) =>
        new(Home.Id, indoorC, Enumerable.Repeat(ThermostatMode.Heat, indoorC.Count).ToArray()) { HvacKw = kw };

    private static TimeSeries Hourly(Func<int, double> value) =>
        new(KnownHouse.Start, Duration.FromHours(1), Enumerable.Range(0, 24 * Days).Select(hour => (float)value(hour)).ToArray());
}
