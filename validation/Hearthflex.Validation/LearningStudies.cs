using Hearthflex.Forecasting;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Learning;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

internal static class LearningStudies
{
    private const string Errors = "Reduction, median error | inside p10–p90 | Rebound peak, median error | inside p10–p90";

    public static void GridLab(string data)
    {
        var folder = Path.Combine(data, "gridlabd-heating");
        using var trial = new Trial("UTC");
        Import.Run(
            trial.Store, DataKind.Meter, [Path.Combine(folder, "meter.csv.gz")], new ImportOptions { Unit = MeterUnit.Kw });
        trial.AddWeather(Path.Combine(folder, "weather.csv"));
        Import.Run(trial.Store, DataKind.Events, [Path.Combine(folder, "events.csv")], new ImportOptions());
        var truth = Trial.Rows(Path.Combine(folder, "truth-events.csv"))
            .ToDictionary(row => row[0], row => (Trial.Number(row[3]), Trial.Number(row[4])));
        var results = Enum.GetValues<ForecastModel>()
            .ToDictionary(
                model => model, model => new Backtest { Model = model, Initial = new Obedience(1, Duration.Zero) }.Run(
                    trial.Store));
        var calibration = results[ForecastModel.Auto].Calibration!;
        Console.WriteLine(
            "Simulated by GridLAB-D. A back-test of its 28 events that starts from a success rate of 1 and no delay, "
            + "scored against the truth.\n");
        Table("Learnt | Target | Result", [
            "Success rate | 0.88 ± 0.05 | "
            + $"{calibration.SuccessRate.Mean:F3} ({calibration.SuccessRate.P10:F2} to {calibration.SuccessRate.P90:F2})",
            $"Delay, minutes | 5 ± 2 | {calibration.DelayMinutes.Mean:F1} ({calibration.DelayMinutes.P10:F1} to {calibration.DelayMinutes.P90:F1})",
            $"Homes taken for non-responders | 0 | {calibration.NonRespondingHomes.Count}",
        ]);
        Table($"Model | {Errors}",
            results.Select(pair => $"{Formats.Tables.TableWriter.Name(pair.Key)} | {Score(pair.Value.Events, truth)}"));
    }

    public static void Simulated()
    {
        Console.WriteLine(
            "Simulated by Hearthflex. 1,000 homes on 5-minute meters, one in thirty of them a non-responder. "
            + "After six quiet weeks come 40 daily one-hour events at seeded hours from 06:00 to 21:00, "
            + "each on a random four fifths of the homes. The last 20 are scored against the truth. Targets: 5 % and 12 %.\n");
        Table($"Fleet | Forecast | {Errors} | Non-responders found", [.. Simulated(seed: 11), .. Simulated(seed: 12)]);
    }

    private static List<string> Simulated(int seed)
    {
        var start = Instant.FromUtc(2024, 12, 2, 0, 0);
        var random = new Random(seed);
        var simulator =
            new Simulator(new Fleet(seed, 1000), new WeatherMaker(seed), new Interval(start, start + Duration.FromDays(84)))
            {
                Delivery = new() { NonResponderShare = 0.033 },
            };
        List<string> ids = [.. simulator.Fleet.Homes.Select(home => home.Id)];
        List<FlexEvent> events =
        [
            .. Enumerable.Range(42, 40).Select(day => start + Duration.FromHours(24 * day + random.Next(6, 22)))
            .Select((from, i) => new FlexEvent(
                $"e{i}",
                new Interval(from, from + Duration.FromHours(1)),
                [.. ids.Where(_ => random.Next(5) > 0)
                    .Select(id => new Command(id, CommandAction.Block, from, from + Duration.FromHours(1)))],
                null,
                EventStatus.Imported)),
        ];
        using var trial = new Trial("UTC");
        foreach (var home in simulator.Run(new Recording { Step = Duration.FromMinutes(5) }, events.SelectMany(each => each.Commands)))
        {
            trial.AddMeter(home.Home.Id, home.Meter.Kw);
        }

        var (temperatureC, solarWM2, _) = simulator.Weather;
        trial.Store.Weather.Save(Enumerable.Range(0, temperatureC.Count)
            .Select(i => (Stations.Default, new WeatherSample(temperatureC.TimeAt(i), temperatureC[i], solarWM2![i]))));
        events.ForEach(trial.Store.Events.Save);
        var outcomes = simulator.PlayInSequence(events);
        var truth = outcomes.ToDictionary(outcome => outcome.Event.Id, outcome => (outcome.ReductionKw, outcome.ReboundPeakKw()));
        var silent = ids.Where((_, i) => !outcomes.Any(outcome => outcome.Homes[i].Responded)).ToHashSet();
        var learning = new Backtest { Refit = Duration.FromDays(20) }.Run(trial.Store);
        var found = learning.Calibration!.NonRespondingHomes;
        Detail("Start | Forecast | Verified | True | Peak forecast | True", learning.Events.Select(row =>
            $"{row.Start} | {row.ForecastReductionKw.Mean:F0} | {row.ReductionKw.Mean:F0} | "
            + $"{truth[row.Event].ReductionKw:F0} | {row.ForecastReboundPeakKw.Mean:F0} | {truth[row.Event].Item2:F0}"));
        string Scored(Backtest other) => Score(other.Run(trial.Store).Events.TakeLast(20), truth);
        return
        [
            $"{seed} | auto, learning | {Score(learning.Events.TakeLast(20), truth)} | "
            + $"{found.Count(silent.Contains)} of {silent.Count}, {found.Count(home => !silent.Contains(home))} wrongly",
            $"{seed} | portfolio | {Scored(new Backtest { Model = ForecastModel.Portfolio })} | ",
            $"{seed} | paper | {Scored(new Backtest { Model = ForecastModel.Paper, Refit = Duration.FromDays(20) })} | ",
        ];
    }

    private static string Score(IEnumerable<BacktestRow> rows, Dictionary<string, (double ReductionKw, double PeakKw)> truth)
    {
        var reduction = ErrorSummary.Of([.. rows.Select(row => (row.ForecastReductionKw, truth[row.Event].ReductionKw))]);
        var peak = ErrorSummary.Of([.. rows.Select(row => (row.ForecastReboundPeakKw, truth[row.Event].PeakKw))]);
        return $"{Percent(reduction.Median)} | {Percent(reduction.Coverage)} | {Percent(peak.Median)} | {Percent(peak.Coverage)}";
    }
}
