using System.CommandLine;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats.Tables;
using Hearthflex.Workflows.Importing;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class ImportCommand
{
    public static Command Create()
    {
        var kind = new Argument<DataKind?>("KIND")
        {
            HelpName = "meter|weather|thermostat|prices|holidays|homes|events",
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = Parsers.Choice<DataKind>,
        };
        var files = new Argument<string[]>(
            "FILE")
        { Description = "Files, zip archives or folders", Arity = ArgumentArity.OneOrMore };
        var meter = new MeterOptions();
        var direction = new Option<string[]>("--direction")
        {
            Description =
                "Of events whose file does not say; repeat it with patterns of ids, as in 'low-*=increase' [default: decrease]",
            HelpName = "[IDS=]decrease|increase",
        };
        var area = new Option<string>("--area") { Description = "The price area to take, such as DK1", HelpName = "NAME" };
        var year = new Option<int?>(
            "--year")
        { Description = "The year in which to place an EPW file's weather", HelpName = "YEAR" };
        var dryRun = new Option<bool>("--dry-run") { Description = "Show how the files are understood, and store nothing" };
        return new Verb(
            "import", "Add files to the store: all of them, or none.", "import meter readings.csv --zone Europe/Zurich", Run)
        {
            kind, files, direction, area, year, dryRun, meter.All,
        };

        void Run(Invocation run)
        {
            var what = run.Get(kind)!.Value;
            var paths = run.Files(files);
            var options = meter.Read(run) with
            {
                Directions = [.. (run.Get(direction) ?? []).Select(DirectionRule.Parse)],
                Area = run.Get(area),
                Year = run.Get(year),
            };
            RefuseIdleOptions(what, options);
            var isDry = run.Get(dryRun);
            var store = isDry ? run.OpenStoreIfItExists() : run.OpenOrCreateStore();
            var result = run.WithProgress("Importing", progress => isDry
                ? Import.DryRun(store, what, paths, options, progress, run.Cancellation)
                : Import.Run(store!, what, paths, options, progress, run.Cancellation));
            run.Warn(result.Warnings);
            run.Print(result, console => console.WriteLine(isDry
                ? $"{Layouts(result)}Would import {Summary(what, result, run.Zone)} Nothing was stored."
                : $"Imported {Summary(what, result, run.Zone)}"));
        }
    }

    private static void RefuseIdleOptions(DataKind kind, ImportOptions options)
    {
        var idle = (kind, options) switch
        {
            (not DataKind.Meter, { Unit: not null }) => "--unit",
            (not DataKind.Meter, { StampsAtEnd: true }) => "--stamp",
            (not DataKind.Meter, { Cumulative: true }) => "--cumulative",
            (not DataKind.Meter, { Cumulative: false }) => "--per-interval",
            (not DataKind.Meter, { Columns.Count: > 0 }) => "--column",
            (not DataKind.Meter, { ExportColumns.Count: > 0 }) => "--export-column",
            (not DataKind.Meter, { Interval: not null }) => "--interval",
            (not DataKind.Prices, { Area: not null }) => "--area",
            (not DataKind.Weather, { Year: not null }) => "--year",
            (DataKind.Homes or DataKind.Events or DataKind.Prices or DataKind.Holidays, { Home: not null }) => "--home",
            (DataKind.Weather or DataKind.Events or DataKind.Prices or DataKind.Holidays, { Group: not null }) => "--group",
            (not DataKind.Events, { Directions.Count: > 0 }) => "--direction",
            _ => null,
        };
        if (idle is not null)
        {
            throw new InputException($"{idle} does not apply to {kind.ToString().ToLowerInvariant()} files. Leave it out.");
        }
    }

    private static string Layouts(ImportResult result)
    {
        static IEnumerable<string> Lines(FileLayout file) =>
        [
            file.File,
            .. file.Columns.GroupBy(column => column.Use, column => $"'{column.Name}'")
                .Select(use => $"  Columns, {use.Key}: {Import.Some([.. use])}"),
            $"  Unit: {file.Unit}",
            $"  Zone: {file.Zone ?? "the stamps' own offsets"}",
            $"  Stamps: {ImportWords.Stamps(file)}",
        ];
        string[] interval = result.IntervalMinutes.Count > 0
            ? [$"Interval: {string.Join(", ", result.IntervalMinutes)} min"]
            : [];
        return string.Concat(
            result.Files.SelectMany(Lines).Concat(interval).Select(line => Terminal.Printable(line) + Environment.NewLine));
    }

    private static string Summary(DataKind kind, ImportResult result, DateTimeZone zone)
    {
        var what = ImportWords.Amount(kind, result);
        return result is { From: { } from, Until: { } until }
            ? $"{what}, from {from.InZone(zone):uuuu-MM-dd HH:mm} to {until.InZone(zone):uuuu-MM-dd HH:mm} ({zone.Id})."
            : $"{what}.";
    }
}
