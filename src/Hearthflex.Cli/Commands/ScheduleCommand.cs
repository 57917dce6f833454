using System.CommandLine;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Optimization;
using Hearthflex.Reports.Pages;
using Hearthflex.Workflows.Offering;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class ScheduleCommand
{
    public static Command Create()
    {
        var options = new DayOptions();
        var output = RowsFile.Option("each home's quarter-hours");
        var report = ReportFile.Option();
        return new Verb(
            "schedule", "Find each heat pump's cheapest comfortable day.",
            "schedule --buildings houses.json --date 2025-01-24 --temperature 2", Run)
        {
            options.All, output, report,
        };

        void Run(Invocation run)
        {
            var file = RowsFile.Given(run.Get(output));
            var page = ReportFile.Given(run.Get(report));
            var schedules = options.Schedule(run, options.Solver(run));
            file?.Write(
                ["home", "time", "heat_pump_kw", "space_heat_kw", "water_heat_kw", "net_kw", "indoor_c", "min_c",
                    "max_c", "tank_c",
                    "buy_eur_mwh"],
                schedules.Homes.SelectMany(Rows));
            page?.Write(OffersPage.Of(schedules, null, null));
            var warnings = schedules.Warnings.ToList();
            run.Warn(warnings);
            var result = new
            {
                Date = schedules.Request.Day,
                Tariff = schedules.Request.Tariff.Kind,
                CostEur = schedules.Homes.Sum(home => home.CostEur),
                HeatPumpKwh = schedules.Homes.Sum(home => home.HeatPumpKwh),
                Warnings = warnings,
                Homes = schedules.Homes.Select(home => new
                {
                    Home = home.Building.Id,
                    home.Building.Type,
                    home.CostEur,
                    home.HeatPumpKwh,
                    Discomforts = home.Discomforts(),
                }),
                Periods = Enumerable.Range(0, schedules.Quarters).Select(t => new
                {
                    Start = schedules.Homes[0].TimeAt(t),
                    HeatPumpKw = schedules.HeatPumpKw(t),
                    schedules.Homes[0].Schedule.Problem.Quarters[t].Price.BuyEurMwh,
                }),
            };
            run.Print(result, console => Show(console, schedules), page);
        }
    }

    private static IEnumerable<object?[]> Rows(DaySchedule home) =>
        home.Schedule.Problem.Quarters.Take(home.DayQuarters).Select((given, t) => new object?[]
        {
            home.Building.Id, home.TimeAt(t), home.Schedule.PowerKw(t), home.Schedule.Heating[t].SpaceKw,
            home.Schedule.Heating[t].WaterKw, home.Schedule.PowerKw(t)
                + given.OtherKw, home.Schedule.States[t].Air, given.AirMinC,
            given.AirMaxC, home.Building.Tank is null ? null : home.Schedule.States[t].Tank, given.Price.BuyEurMwh,
        });

    private static void Show(IAnsiConsole console, Schedules schedules)
    {
        console.MarkupLine(
            $"The bill of {Reports.Words.Count(schedules.Homes.Count, "home")} is "
            + $"[bold]{schedules.Homes.Sum(home => home.CostEur):N2} EUR[/] on {schedules.Request.Day:uuuu-MM-dd}, "
            + $"and the heat pumps use {schedules.Homes.Sum(home => home.HeatPumpKwh):N0} kWh.\n\nHeat pumps, kW");
        var hours = Enumerable.Range(0, schedules.Quarters).Chunk(4)
            .Select(hour => (First: hour[0], Kw: hour.Average(schedules.HeatPumpKw))).ToList();
        foreach (var (first, kw) in hours)
        {
            var bar = new string('█', (int)Math.Round(40 * kw / Math.Max(1e-9, hours.Max(hour => hour.Kw))));
            console.MarkupLine(
                $"  {schedules.Homes[0].TimeAt(first).InZone(schedules.Inputs.Zone):HH:mm} {kw,8:N1} [blue]{bar}[/]");
        }
    }
}
