using System.Text.Json;
using CsCheck;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Series;
using Hearthflex.Thermal;
using static Hearthflex.Tests.Thermal.KnownHouse;

namespace Hearthflex.Tests.Thermal;

public class ThermalFitterTests
{
    private static readonly Home Home = new("known");
    private static readonly (ThermostatLog Log, Climate Climate) Summer = Run(42, _ => false);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fit_RecoversAKnownHouseFromWholeDegreesUnderItsThermostat(bool heats) => Gen.Int[1, 10_000].Seeded()
        .Sample(seed =>
    {
        var (log, climate) = Run(60, _ => heats, seed);
        var season = ThermalFitter.Fit(Home, log, climate, IdentificationMethod.Auto).Model!.For(
            heats ? Season.Heating : Season.Cooling)!;
        Near(LossKwPerK, season.Parameters.HeatTransferKwPerK.Mean, 0.1);
        Near(AirKwhPerK + MassKwhPerK, season.Parameters.CapacityKwhPerK.Mean, 0.15);
        Near(SolarKw, season.Parameters.SolarGainKw.Mean, 0.2);
        Near(RatedKw, season.Rated.Kw, 0.02);
        Near(DeadBandK, season.DeadBandK, 0.2);
        Assert.Equal(heats ? 19.5 : 24.5, season.WeekdaySetpointC[12], 3);
        Assert.Equal(22, season.WeekendSetpointC[12], 3);
    }, iter: 5, threads: 1);

    [Fact]
    public void Fit_IntervalsHoldTheTrueValuesAboutEightTimesInTen()
    {
        var fits = Enumerable.Range(1, 30).Select(seed => Run(24, _ => true, seed))
            .Select(run => ThermalFitter.Fit(Home, run.Log, run.Climate, IdentificationMethod.Auto).Model!.Heating!.Parameters)
            .ToList();
        int Held(double truth, Func<ThermalParameters, Estimate> of) =>
            fits.Select(of).Count(found => found.P10 <= truth && truth <= found.P90);
        int[] held =
        [
            Held(LossKwPerK, fit => fit.HeatTransferKwPerK), Held(OccupantKw, fit => fit.OccupantGainKw),
            Held(SolarKw, fit => fit.SolarGainKw), Held(AirKwhPerK + MassKwhPerK, fit => fit.CapacityKwhPerK),
        ];
        Assert.All(held, count => Assert.InRange(count, 18, 30));
        Assert.InRange(held.Average() / fits.Count, 0.7, 0.93);
    }

    [Fact]
    public void Paper_RecoversTheCoefficientsOfAnExactEquation()
    {
        var (kw, indoor) = (Summer.Log.HvacKw!, new float[Summer.Log.IndoorC.Count]);
        var random = new Random(1);
        indoor[0] = indoor[1] = 22;
        for (var i = 1; i < indoor.Length - 1; i++)
        {
            var weather = Summer.Climate.At(Start + Telemetry.StepLength * (i + 0.5));
            indoor[i + 1] = indoor[i] + 0.02f * (weather.TemperatureC - indoor[i]) + 0.1f * weather.SunKwM2 + 0.05f - 0.2f * kw[i]
                + 0.01f * (random.NextSingle() - 0.5f);
        }

        var found = Fit(Summer.Log with { IndoorC = Series(indoor) }, IdentificationMethod.Paper).Model!.Cooling!.Parameters;
        Near(0.02 / 0.2, found.HeatTransferKwPerK.Mean, 0.01);
        Near(0.05 / 0.2, found.OccupantGainKw.Mean, 0.02);
        Near(0.1 / 0.2, found.SolarGainKw.Mean, 0.01);
        Near(1 / 12.0 / 0.2, found.CapacityKwhPerK.Mean, 0.02);
    }

    [Fact]
    public void Fit_LogWithBothSeasonsGetsBothAndSurvivesJson()
    {
        var (log, climate) = Run(40, day => day < 20);
        var model = ThermalFitter.Fit(Home, log, climate, IdentificationMethod.Auto).Model!;
        var copy = JsonSerializer.Deserialize<ThermalModel>(JsonSerializer.Serialize(model))!;
        Assert.Equal(Season.Cooling, copy.LastMode);
        Assert.True(copy.Heating!.Coefficients.Power.Sum() > 0 && copy.Cooling!.Coefficients.Power.Sum() < 0);
        Assert.Equal(ThermalValidation.Errors(Home, log, climate, model), ThermalValidation.Errors(Home, log, climate, copy));
    }

    [Fact]
    public void Fit_RunTimesNeedARatedPower()
    {
        var runShare = Series([.. Summer.Log.HvacKw!.Values.ToArray().Select(kw => kw / (float)RatedKw)]);
        var log = Summer.Log with { HvacKw = null, RunShare = runShare };
        Assert.Contains("rated_kw", Fit(log).Reason);
        var model = ThermalFitter.Fit(Home with { RatedKw = RatedKw }, log, Summer.Climate, IdentificationMethod.Auto).Model!;
        Near(LossKwPerK, model.Cooling!.Parameters.HeatTransferKwPerK.Mean, 0.1);
    }

    [Fact]
    public void Fit_RefusesWithTheReason()
    {
        var count = Summer.Log.IndoorC.Count;
        Refused(Summer.Log.Slice(new Interval(Start, Start + Duration.FromDays(2))), ThermalStatus.InsufficientData, "2.0 days");
        Refused(Summer.Log.Slice(new Interval(Start, Start)), ThermalStatus.InsufficientData, "no indoor");
        Refused(Summer.Log with { HvacKw = Series(new float[count]) }, ThermalStatus.InsufficientData, "under four hours");
        Refused(Summer.Log with { Modes = new ThermostatMode[count] }, ThermalStatus.InsufficientData, "heat or cool");
        Refused(Summer.Log with { Modes = Enumerable.Repeat(ThermostatMode.Heat, count).ToArray() }, ThermalStatus.Implausible,
            "warmer");
        Refused(Summer.Log with { IndoorC = Series([.. Enumerable.Repeat(22f, count)]) }, ThermalStatus.Implausible,
            "No cooling model");
    }

    [Fact]
    public void Errors_CoverEachLargeChangeOfSetpoint()
    {
        var boxes = ThermalValidation.Boxes(ThermalValidation.Errors(Home, Summer.Log, Summer.Climate, Fit(Summer.Log).Model!));

        // Six weeks have 30 weekdays, each with one shed and one recovery.
        Assert.Equal([1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 6], boxes.Select(box => box.Hours));
        Assert.All(boxes, box => Assert.Equal(30, box.Count));
        Assert.All(boxes, box => Assert.InRange(box.Median, -0.2, 0.2));
    }

    private static void Refused(ThermostatLog log, ThermalStatus status, string words)
    {
        var fit = Fit(log);
        Assert.Equal((status, null), (fit.Status, fit.Model));
        Assert.Contains(words, fit.Reason);
    }

    private static ThermalFit Fit(ThermostatLog log, IdentificationMethod method = IdentificationMethod.Auto) =>
        ThermalFitter.Fit(Home, log, Summer.Climate, method);

    private static TimeSeries Series(float[] values) => new(Start, Telemetry.StepLength, values);

    private static void Near(double truth, double found, double share) =>
        Assert.InRange(found, truth * (1 - share), truth * (1 + share));
}
