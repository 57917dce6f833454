using System.Globalization;
using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Validation;

/// <summary>A temporary store that is given only the readings that a fit may see.</summary>
internal sealed class Trial(string zone) : IDisposable
{
    public static readonly IdentificationMethod[] Methods = [IdentificationMethod.Auto, IdentificationMethod.Paper];

    public Store Store { get; } = Store.Temporary();

    /// <summary>A whole meter file, as the product imports it.</summary>
    public static List<MeterSeries> ReadMeter(string file, MeterUnit? unit = null)
    {
        using var all = Store.Temporary();
        Import.Run(all, DataKind.Meter, [file], new ImportOptions { Unit = unit });
        return [.. all.Homes.All().Select(home => all.Readings.Read(home.Id)).OfType<MeterSeries>()];
    }

    /// <summary>The rows below the header of a CSV file that has no commas within its cells.</summary>
    public static IEnumerable<string[]> Rows(string file)
    {
        using var text = new TextFile(file);
        text.Reader.ReadLine();
        while (text.Reader.ReadLine() is { } line)
        {
            yield return Array.ConvertAll(line.Split(','), cell => cell.Trim('"'));
        }
    }

    public static double Number(string cell) => cell == "" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);

    public static Instant Time(string cell) => Stamp.Parse(cell)!.Value.In(DateTimeZone.Utc);

    /// <summary>The sum of a file's sub-meters, as a mean for each hour that has all its values.</summary>
    public static Dictionary<Instant, double> HourlyTruth(string file, int stepsPerHour) => Rows(file)
        .Select(row => (Hour: Time(row[0]).FloorTo(Duration.FromHours(1)), Value: row.Skip(1).Sum(Number)))
        .Where(row => !double.IsNaN(row.Value)).GroupBy(row => row.Hour, row => row.Value)
        .Where(hour => hour.Count() == stepsPerHour).ToDictionary(hour => hour.Key, hour => hour.Average());

    public void AddWeather(string file) =>
        Import.Run(Store, DataKind.Weather, [file], new ImportOptions { Zone = DateTimeZoneProviders.Tzdb[zone] });

    public void AddMeter(string home, TimeSeries kw)
    {
        Store.Settings.KeepFirstZone(DateTimeZoneProviders.Tzdb[zone]);
        var start = kw.Start.ToUnixTimeSeconds();
        var seconds = (ushort)kw.Step.TotalSeconds;
        Store.Readings.Save(home, [.. Enumerable.Range(0, kw.Count).Where(i => !float.IsNaN(kw[i]))
            .Select(i => new Reading(start + (long)i * seconds, kw[i], seconds))]);
    }

    /// <summary>Identifies with no earlier model left to fall back on.</summary>
    public IReadOnlyList<HomeModel> Fit(IdentificationMethod method)
    {
        Store.Models.Clear();
        return Identify.Run(Store, method);
    }

    /// <summary>Mean true and exported load of the only home over the hours. A rejected home counts as predicting none.</summary>
    public (double Value, double Truth) MeanLoad(IReadOnlyList<KeyValuePair<Instant, double>> truthKw)
    {
        var file = Path.GetTempFileName();
        try
        {
            var hour = Duration.FromHours(1);
            var sum = 0.0;
            foreach (var stretch in truthKw.Select(
                (pair, i) => (pair.Key, Run: pair.Key - hour * i)).GroupBy(pair => pair.Run, pair => pair.Key))
            {
                HeatingLoadExport.Run(Store, stretch.First(), stretch.Last() + hour, file);
                sum += Rows(file).Sum(row => Number(row[2]));
            }

            return (sum / truthKw.Count, truthKw.Average(pair => pair.Value));
        }
        finally
        {
            File.Delete(file);
        }
    }

    public Climate ObservedClimate() =>
        new HomeFitter(Store).Climates.Of(Store.Homes.All()[0], DateTimeZoneProviders.Tzdb[zone])!;

    public void Dispose() => Store.Dispose();
}
