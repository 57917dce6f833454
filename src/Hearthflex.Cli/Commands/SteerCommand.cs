using System.CommandLine;
using Hearthflex.Broadcast;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats;
using Hearthflex.Reports.Pages;
using Hearthflex.Simulation;
using Hearthflex.Workflows;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal sealed class SteerCommand
{
    private readonly Option<int?>
        _homes = new("--homes") { Description = "How many simulated homes [default: 1200]", HelpName = "N" },
        _seed = new("--seed") { Description = "The same seed gives the same homes [default: 1]", HelpName = "N" };

    private readonly Option<string>
        _reference = new("--reference")
        {
            Description = "The wanted change as time,kw [default: +2 MW and +0.5 MW for 1200 homes]",
            HelpName = "FILE",
        },
        _building = new("--building") { Description = "Disturb the homes by this home's stored thermostat log", HelpName = "ID" },
        _late = new("--late") { Description = "How late the substation's total arrives [default: 15m]", HelpName = "DURATION" },
        _window = new("--window")
        {
            Description = "How much of the signal's history homes remember [default: 24h]",
            HelpName = "DURATION",
        },
        _report = ReportFile.Option();

    private readonly Option<double?>
        _temperature = new("--temperature") { Description = "The outdoor °C [default: 4]", HelpName = "C" },
        _gain = new("--gain")
        {
            Description = "Kelvin of setpoint for a standard deviation of the signal [default: 0.5]",
            HelpName = "K",
        },
        _deadBand = new(
            "--dead-band")
        { Description = "Thermostats switch this far to either side [default: 0.5]", HelpName = "K" },
        _offset = new("--max-offset") { Description = "The furthest that a setpoint moves [default: 2]", HelpName = "K" },
        _nonResponders = new(
            "--deaf-share")
        { Description = "The share of homes that stop hearing midway [default: 0]", HelpName = "SHARE" };

    private readonly Option<ControllerKind?> _controller = new("--controller")
    {
        Description = "Ours, or the published PI controller [default: auto]",
        HelpName = "auto|paper",
        CustomParser = Parsers.Choice<ControllerKind>,
    };

    public static Command Create()
    {
        var self = new SteerCommand();
        return new Verb(
            "steer", "Make simulated homes follow a power reference with one broadcast signal.",
            "steer --report steer.html", self.Run)
        {
            self._homes, self._reference, self._controller, self._seed, self._temperature, self._building, self._late,
            self._nonResponders,
            self._gain, self._deadBand, self._offset, self._window, self._report,
        };
    }

    private void Run(Invocation run)
    {
        run.RefuseGroup("A simulation runs all its homes.");
        var page = ReportFile.Given(run.Get(_report));
        var usual = new SteeringTrial([]);
        var outdoorC = run.Get(_temperature) ?? 4;
        var settings = usual with
        {
            Homes = run.Get(_homes) ?? usual.Homes,
            Seed = run.Get(_seed) ?? usual.Seed,
            Kind = run.Get(_controller) ?? usual.Kind,
            Weather = _ => (outdoorC, 0),
            NonResponderShare = run.Get(_nonResponders) ?? 0,
            LateSteps = run.Get(_late) is { } late
                ? (int)Math.Ceiling(Parsers.Duration(late).TotalSeconds / HomeRule.StepSeconds) : usual.LateSteps,
            Rule = usual.Rule with
            {
                GainK = run.Get(_gain) ?? usual.Rule.GainK,
                DeadBandK = run.Get(_deadBand) ?? usual.Rule.DeadBandK,
                MostOffsetK = run.Get(_offset) ?? usual.Rule.MostOffsetK,
                WindowHours = run.Get(_window) is { } window ? Parsers.Duration(window).TotalHours : usual.Rule.WindowHours,
            },
        };
        var store = run.Get(_building) is null ? null : run.OpenStore();
        var reference = run.Get(_reference) is { } file ? ReferenceFile.Read(file, run.GivenZone ?? store?.Settings.Zone) : null;
        var steer = Steer.Run(settings, reference, store, run.Get(_building));
        var warnings = SteerPage.Warnings(steer, run.Zone).ToList();
        run.Warn(warnings);
        page?.Write(SteerPage.Of(steer, run.Zone));
        var result = new
        {
            Simulated = true,
            settings.Homes,
            Controller = settings.Kind,
            steer.Result.TrackingError,
            steer.Result.IdleError,
            steer.Result.NoiseFloor,
            steer.Result.RejectedFits,
            Warnings = warnings,
            Steps = steer.Result.Steps.Select((step, i) => new
            {
                Time = steer.TimeAt(i),
                ReferenceKw = step.WantedKw,
                step.Output.PredictedKw,
                step.AchievedKw,
                step.Output.Signal,
                step.Output.OffsetK,
                step.ColdestC,
                step.MeanC,
                step.WarmestC,
            }),
        };
        run.Print(result, console => Show(console, steer, run.Zone), page);
    }

    private static void Show(IAnsiConsole console, Steer steer, DateTimeZone zone)
    {
        console.WriteLine(SteerPage.Answer(steer));
        console.WriteLine(SteerPage.Yardsticks(steer));
        var table = new Table().Border(TableBorder.Simple).AddColumns("From", "Wanted kW", "Achieved kW", "Rooms °C");
        var steps = steer.Result.Steps.Index().Skip(SteeringTrial.LeadSteps).ToList();
        var pattern = steps.Count > 24 * HomeRule.StepsPerHour ? "d MMM HH:mm" : "HH:mm";
        foreach (var part in steps.Chunk(6 * (1 + steps.Count / 150)))
        {
            table.AddRow(
                steer.TimeAt(part[0].Index).InZone(zone).ToString(pattern, null),
                $"{part.Average(step => step.Item.WantedKw),9:N0}",
                $"{part.Average(step => step.Item.AchievedKw),11:N0}",
                $"{part.Min(step => step.Item.ColdestC):F1} to {part.Max(step => step.Item.WarmestC):F1}");
        }

        console.Write(table);
    }
}
