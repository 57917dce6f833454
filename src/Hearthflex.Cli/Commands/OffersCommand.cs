using System.CommandLine;
using System.Globalization;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Optimization;
using Hearthflex.Reports.Pages;
using Hearthflex.Workflows.Offering;
using Spectre.Console;
using Direction = Hearthflex.Planning.Direction;

namespace Hearthflex.Cli.Commands;

internal sealed class OffersCommand
{
    private readonly DayOptions _day = new();

    private readonly Option<int?>
        _modulation = new("--modulation") { Description = "n: quarter-hours of modulation [default: 1]", HelpName = "N" },
        _delay = new("--delay") { Description = "l: quarter-hours with no deviation after it [default: 0]", HelpName = "L" },
        _payback = new("--payback") { Description = "k: quarter-hours of payback [default: 5]", HelpName = "K" };

    private readonly Option<double?>
        _sigma = new("--sigma")
        {
            Description = "σ: kelvin by which the final state may miss the schedule's [default: 0.1]",
            HelpName = "K",
        },
        _lambda = new(
            "--lambda")
        { Description = "λ: kelvin by which comfort may be passed meanwhile [default: 0.5]", HelpName = "K" },
        _kw = new("--kw") { Description = "How much to activate [default: all]", HelpName = "KW" };

    private readonly Option<string>
        _epsilon = new("--epsilon")
        {
            Description = "ε: the weight of the payback, or auto to choose it [default: 0.5]",
            HelpName = "E|auto",
        },
        _activate = new(
            "--activate")
        { Description = "Store an event that takes the offer of this quarter-hour", HelpName = "TIME" },
        _output = RowsFile.Option("each home's offers"),
        _report = ReportFile.Option();

    private readonly Option<bool> _ignoreDevices = EventOptions.IgnoreDevices(), _force = EventOptions.Force();

    private readonly Option<Direction?> _direction = new("--direction")
    {
        Description = "Which offer to activate",
        HelpName = "increase|decrease",
        CustomParser = Parsers.Choice<Direction>,
    };

    private readonly Option<SweepKind?> _sweep = new("--sweep")
    {
        Description = "Also show how the offers change with this",
        HelpName = "modulation|delay|payback|epsilon|tariff|season|type",
        CustomParser = Parsers.Choice<SweepKind>,
    };

    public static Command Create()
    {
        var self = new OffersCommand();
        return new Verb(
            "offers", "Say how far each quarter-hour can be moved, with a bounded payback.",
            "offers --buildings houses.json --date 2025-01-24 --temperature 2", self.Run)
        {
            self._day.All, self._modulation, self._delay, self._payback, self._epsilon, self._sigma, self._lambda, self._sweep,
            self._activate, self._direction, self._kw, self._ignoreDevices, self._force, self._output, self._report,
        };
    }

    private void Run(Invocation run)
    {
        var file = RowsFile.Given(run.Get(_output));
        var page = ReportFile.Given(run.Get(_report));
        var product = ReadProduct(run);
        if ((run.Get(_activate) is null) != (run.Get(_direction) is null)
            || (run.Get(_activate) is null && run.Get(_kw) is not null))
        {
            throw new InputException("--activate and --direction go together, and --kw with them. Give both, or none.");
        }

        // Offers are measured from the schedule, so both solvers get the same one.
        var schedules = _day.Schedule(run, SolverKind.Fast);
        if (run.Get(_epsilon) == "auto")
        {
            product = product with { PaybackWeight = OfferBook.ChooseEpsilon(schedules.Homes, product, run.Cancellation) };
        }

        if (run.Get(_activate) is { } time)
        {
            Activate(run, schedules, product, time);
            return;
        }

        var book = run.WithProgress(
            "Finding offers", progress =>
                new OfferBook(schedules.Homes, product, _day.Solver(run), 1, progress, run.Cancellation));
        var offers = new DayOffers(book, schedules.Inputs.Imbalance, run.Cancellation);
        var sweep = run.Get(_sweep) is { } kind
            ? Sweep.Run(kind, run.OpenStoreIfAny(), schedules, product, run.Cancellation)
            : null;
        file?.Write(DayOffers.Header, offers.Rows());
        page?.Write(OffersPage.Of(schedules, offers, sweep));
        var warnings = schedules.Warnings.ToList();
        run.Warn(warnings);
        var result = new
        {
            Date = schedules.Request.Day,
            Homes = schedules.Homes.Count,
            Service = product,
            Warnings = warnings,
            Sweep = sweep,
            offers.Periods,
        };
        run.Print(result, console => Show(console, schedules, offers, sweep), page);
    }

    private Product ReadProduct(Invocation run)
    {
        var usual = new Product();
        var epsilon = usual.PaybackWeight;
        if (run.Get(_epsilon) is { } text and not "auto" && !double.TryParse(text, CultureInfo.InvariantCulture, out epsilon))
        {
            throw new InputException($"--epsilon '{text}' is neither a number nor auto.");
        }

        var product = new Product(
            run.Get(_modulation) ?? usual.Modulation, run.Get(_delay) ?? usual.Delay, run.Get(_payback) ?? usual.Payback, epsilon,
            run.Get(_sigma) ?? usual.FinalToleranceK, run.Get(_lambda) ?? usual.ComfortSlackK);
        product.Check();
        return product;
    }

    private void Activate(Invocation run, Schedules schedules, Product product, string time)
    {
        var start = Parsers.Time(time.Length <= 5 ? $"{schedules.Request.Day:uuuu-MM-dd}T{time}" : time, schedules.Inputs.Zone);
        var request = new ActivateOffer(product, start, run.Get(_direction)!.Value)
        {
            WantedKw = run.Get(_kw),
            IgnoresDevices = run.Get(_ignoreDevices),
            IsForced = run.Get(_force),
        };
        var details = request.Run(run.OpenOrCreateStore(), schedules);
        var flexEvent = details.Event;
        var plan = details.Plan!;
        run.Warn(plan.Warnings);
        var result = new
        {
            Event = flexEvent.Id,
            details.Origin,
            flexEvent.Direction,
            AmplitudeKw = plan.ModelledKw,
            plan.PromisedKw,
            plan.UnreachableHomes,
            plan.Warnings,
            flexEvent.Commands,
        };
        run.Print(result, console => console.WriteLine(
            $"Stored event {flexEvent.Id}: {plan.ModelledKw:N1} kW from {details.TreatedHomes:N0} homes, as power setpoints."));
    }

    private static void Show(IAnsiConsole console, Schedules schedules, DayOffers offers, Sweep? sweep)
    {
        console.WriteLine(OffersPage.Answer(schedules, offers));
        var table = new Table().Border(TableBorder.Simple).AddColumns("Hour", "Schedule kW", "Increase kW", "Decrease kW");
        foreach (var hour in offers.Periods.Chunk(4))
        {
            table.AddRow(
                $"{hour[0].Start.InZone(schedules.Inputs.Zone):HH:mm}",
                $"{hour.Average(period => period.BaselineKw),11:N1}",
                $"{hour.Average(period => period.IncreaseKw),11:N1}",
                $"{hour.Average(period => period.DecreaseKw),11:N1}");
        }

        console.Write(table);
        var tooFast = offers.Periods.Sum(period => period.Increase.HomesOutsideAshrae55 + period.Decrease.HomesOutsideAshrae55);
        console.WriteLine($"In {(double)tooFast / offers.Book.All.Count():P0} of the homes' offers, "
            + "rooms change faster than ASHRAE 55 allows. --out says which.");
        if (sweep is not null)
        {
            var swept = new Table().Border(TableBorder.Simple)
                .AddColumns($"{sweep.Kind}", "Increase kW a home", "Decrease kW a home");
            foreach (var row in sweep.Rows)
            {
                swept.AddRow(Terminal.Escape(row.Value), $"{row.IncreaseKw,18:F2}", $"{row.DecreaseKw,18:F2}");
            }

            console.Write(swept);
        }
    }
}
