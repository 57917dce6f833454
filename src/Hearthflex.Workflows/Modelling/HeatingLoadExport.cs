using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using Hearthflex.Storage;
using Hearthflex.Workflows.Exporting;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Workflows.Modelling;

internal sealed record HeatingLoadResult(string File, long Rows, IReadOnlyList<Problem> Warnings);

/// <summary>Writes each home's expected heating and cooling load for every hour that starts in a span.</summary>
internal static class HeatingLoadExport
{
    public static HeatingLoadResult Run(
        Store store, Instant from, Instant until, string file, string? group = null, CancellationToken cancellation = default)
    {
        var hour = Duration.FromHours(1);
        if (until <= from || until - from > Duration.FromDays(36_600))
        {
            throw new InputException(
                $"{Input.To} ({until}) must be after {Input.From} ({from}), by at most a century. Correct one of them.");
        }

        Export.RefuseStore(file);
        var portfolio = new Portfolio(store, group: group);
        var times = Enumerable.Range(0, (int)Math.Ceiling((until - from) / hour)).Select(i => from + hour * i).ToList();
        var rows = portfolio.Each(
            new Interval(from, times[^1] + hour), null, $"Import weather for that time, or narrow {Input.From} and {Input.To}.")
            .Where(home => home.Model.Status != HomeStatus.InsufficientData)
            .SelectMany(home => times.Select(time => new object?[]
            {
                home.Home.Id, Stamp.Format(time), Math.Round(home.Model.At(home.Climate.At(time + hour / 2)).ExpectedKw, 4),
            }));
        var leftOut = portfolio.Homes.Where(pair => pair.Model.Status == HomeStatus.InsufficientData)
            .Select(pair => pair.Home.Id).ToList();
        return new HeatingLoadResult(
            file,
            TableWriter.Write(file, ["home", "time", "kw"], rows, cancellation),
            leftOut.Count == 0
                ? portfolio.Warnings
                : [.. portfolio.Warnings, $"Homes with insufficient data are left out: {Import.Some(leftOut)}."]);
    }
}
