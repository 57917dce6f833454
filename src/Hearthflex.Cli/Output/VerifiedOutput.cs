using Hearthflex.Cli.Shell;
using Hearthflex.Numerics;
using Hearthflex.Reports.Sections;
using Hearthflex.Verification;
using Hearthflex.Workflows.Verifying;
using Spectre.Console;

namespace Hearthflex.Cli.Output;

/// <summary>Verified events in the terminal and as JSON.</summary>
internal static class VerifiedOutput
{
    public static object Json(VerifiedEvent one)
    {
        var result = one.Result;
        var plan = one.Details.Plan;
        object At(Peaks peaks) =>
            new
            {
                Minutes = peaks.Step.TotalMinutes,
                peaks.DeliveredPeakKw,
                ReboundPeakKw = result.IfMeasured(peaks.ReboundPeakKw),
            };
        return new
        {
            Event = one.Id,
            one.Revision,
            NewRevision = one.IsNew,
            result.Event.Window.Start,
            result.Event.Window.End,
            result.Event.Direction,
            Baseline = result.Baseline.Name,
            BaselineParts = result.Parts,
            result.Placebos,
            result.BaselineKw,
            result.ReductionKw,
            result.IncreaseKw,
            result.ShareOfLoad,
            result.PreheatKwh,
            ReboundPeakKw = result.IfMeasured(result.ReboundPeakKw),
            ReboundKwh = result.IfMeasured(result.ReboundKwh),
            ReboundMinutes = result.IfMeasured(result.ReboundMinutes),
            result.RecoveryIsComplete,
            AtMeter = At(result.AtMeter),
            AtQuarterHour = At(result.AtQuarterHour),
            plan?.PromisedKw,
            ForecastError = plan is null ? null : new
            {
                Reduction = one.ReductionError,
                ReboundPeak = one.ReboundPeakError,
                QuarterHourReboundPeak = one.QuarterHourReboundPeakError,
            },
            MeasuredHomes = result.MeasuredHomes.Count,
            ControlHomes = result.ControlHomes.Count,
            result.LeftOutHomes,
            result.Warnings,
        };
    }

    public static void Show(IAnsiConsole console, VerifiedEvent one, DateTimeZone zone)
    {
        console.MarkupLine($"[bold]{Terminal.Escape(VerifiedWords.Heading(one, zone))}[/]");
        console.WriteLine($"{VerifiedWords.Answer(one, zone).Replace('\u00A0', ' ')}\n");
        foreach (var (name, figure, unit, error) in VerifiedWords.Figures(one))
        {
            var forecast = error is { } share ? $"  forecast {100 * share:+0;-0;0} %" : "";
            console.MarkupLine(figure is { } value
                ? $"  {name,-25}[bold]{value.Mean,9:N1} {unit,-3}[/]  ({value.P10:N1} to {value.P90:N1}){forecast}"
                : $"  {name,-25}{"–",9}");
        }

        console.WriteLine($"\nBrackets hold 80 % intervals. {VerifiedWords.Method(one).Replace('\u00A0', ' ')}");
    }

    public static void Tabulate(IAnsiConsole console, IReadOnlyList<VerifiedEvent> events, DateTimeZone zone)
    {
        // The effect on a home or two would vanish at one decimal.
        var decimals = events.All(one => Math.Abs(one.Result.BaselineKw.Mean) < 10) ? 3 : 1;
        string Kw(double kw) => (Math.Round(kw, decimals) + 0.0).ToString($"N{decimals}", null);
        string Ranged(Estimate kw) => $"{Kw(kw.Mean)} ({Kw(kw.P10)} to {Kw(kw.P90)})";
        var planned = events.Any(one => one.Details.Plan is not null);
        string[] figures = ["Reduction kW", "Rebound kW", .. planned ? (string[])["Forecast"] : [], "Revision"];
        var table = new Table().Border(TableBorder.Simple).AddColumns("Event", $"Start ({zone.Id})");
        table.AddColumns([.. figures.Select(name => new TableColumn(name).RightAligned())]).AddColumn("Baseline");
        foreach (var one in events)
        {
            table.AddRow(
            [
                Terminal.Escape(one.Id), $"{one.Result.Event.Window.Start.InZone(zone):uuuu-MM-dd HH:mm}",
                Ranged(one.Result.ReductionKw),
                one.Result.IfMeasured(one.Result.ReboundPeakKw) is { } rebound ? Kw(rebound.Mean) : "–",
                .. planned ? (string[])[$"{one.ReductionError:+0 %;-0 %;0 %}"] : [],
                $"{(one.IsNew ? "new " : "")}{one.Revision}", one.Result.Baseline.Name,
            ]);
        }

        console.Write(table);
    }
}
