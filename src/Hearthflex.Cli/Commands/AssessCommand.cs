using System.CommandLine;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Reports.Pages;
using Hearthflex.Reports.Sections;
using Hearthflex.Workflows.Assessing;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class AssessCommand
{
    private const string DefaultReport = "hearthflex-report.html";

    public static Command Create()
    {
        var files = new Argument<string[]>(
            "METER")
        { Description = "Meter files, plain or gzipped", Arity = ArgumentArity.OneOrMore };
        var weather = new Option<string[]>("--weather")
        {
            Description = "Outdoor temperatures for the same days",
            HelpName = "FILE",
            Required = true,
        };
        var homes = new Option<string[]>("--homes-file")
        {
            Description = "The homes' groups, stations and contracts",
            HelpName = "FILE",
        };
        var events = new Option<string[]>("--events") { Description = "Past events, to leave out of the fit", HelpName = "FILE" };
        var report = ReportFile.Option($"Where to write the report [default: {DefaultReport}]");
        var duration = new Option<string>("--duration")
        {
            Description = "How long the homes pause [default: 1h, or less if they must]",
            HelpName = "DURATION",
        };
        var hour = new Option<int?>("--hour")
        {
            Description = "The local hour at which they pause [default: the best]",
            HelpName = "0-23",
        };
        var temperature = new Option<double?>("--temperature")
        {
            Description = "The outdoor °C [default: a cold or hot one from the data]",
            HelpName = "C",
        };
        var covers = new Option<MeterCovers?>("--meter-covers")
        {
            Description = "What the readings measure, unless the homes file says [default: recognised from them]",
            HelpName = "home|appliance",
            CustomParser = Parsers.Choice<MeterCovers>,
        };
        var method = ModelOptions.Method();
        var flexibility = ModelOptions.Flexibility();
        var meter = new MeterOptions();
        return new Verb(
            "assess", "Turn meter files into a flexibility report. Needs no store.",
            "assess readings.csv --weather weather.csv --zone Europe/Zurich", Run)
        {
            files, weather, report, homes, events, duration, hour, temperature, flexibility, method, covers, meter.All,
        };

        void Run(Invocation run)
        {
            var request = new AssessRequest(run.Files(files), run.Get(weather)!)
            {
                HomesFiles = run.Get(homes) ?? [],
                EventsFiles = run.Get(events) ?? [],
                Import = meter.Read(run),
                Method = run.Get(method) ?? IdentificationMethod.Auto,
                MeterCovers = run.Get(covers),
                Duration = run.Get(duration) is { } length ? Parsers.Duration(length) : null,
                Flexibility = run.Get(flexibility) is { } level ? Flexibility.Parse(level) : null,
                TemperatureC = run.Get(temperature),
                Hour = run.Get(hour),
            };
            var file = new ReportFile(run.Get(report) ?? DefaultReport);
            var assessment = run.WithProgress("Assessing", progress => Assess.Run(request, progress, run.Cancellation));
            file.Write(AssessPage.Of(assessment, run.Wording));

            List<Problem> warnings = [.. assessment.Meter.Warnings, .. assessment.OtherWarnings];
            if (assessment.Potential is { } potential)
            {
                warnings.AddRange(Answers.Cautions(potential).Select(caution => (Problem)Plain(caution)));
            }

            run.Warn(warnings);
            run.Print(Json(assessment, file, warnings), console => Show(console, assessment), file);
        }
    }

    private static object Json(Assessment assessment, ReportFile file, List<Problem> warnings)
    {
        var survey = assessment.Survey;
        var headline = assessment.Potential?.Headline;
        return new
        {
            Summary = Plain(Answers.Of(assessment)),
            Report = file.FullPath,
            headline?.Window.Start,
            headline?.Window.End,
            headline?.TemperatureC,
            headline?.ReductionKw,
            headline?.ReboundPeakKw,
            headline?.ReboundKwh,
            Counts = headline?.Homes,
            assessment.Request.Method,
            Identified = survey.Count(HomeStatus.Identified),
            NoFlexibleLoad = survey.Count(HomeStatus.NoFlexibleLoad),
            InsufficientData = survey.Count(HomeStatus.InsufficientData),
            Warnings = warnings,
            Homes = survey.Models.Select(IdentifiedOutput.Json),
        };
    }

    private static void Show(IAnsiConsole console, Assessment assessment)
    {
        console.MarkupLine($"[bold]{Terminal.Escape(Plain(Answers.Of(assessment)))}[/]");
        if (assessment.Potential is { } potential)
        {
            console.WriteLine(
                $"{Plain(Answers.Context(assessment, potential))} Times are in {assessment.Survey.Zone.Id}.\n".TrimStart());
            ForecastOutput.ShowFigures(console, potential.Headline);
        }
        else
        {
            IdentifiedOutput.ShowReasons(console, assessment.Survey.Models);
        }
    }

    /// <summary>Without the typography that would trip a search or a script.</summary>
    private static string Plain(string text) => text.Replace('\u00A0', ' ').Replace('−', '-');
}
