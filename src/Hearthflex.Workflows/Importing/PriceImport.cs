using Hearthflex.Formats;
using Hearthflex.Formats.Standards;
using Hearthflex.Formats.Tables;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Importing;

internal static class PriceImport
{
    public static ImportResult Run(Store store, IReadOnlyList<string> files, ImportOptions options)
    {
        if (options.Area?.ToUpperInvariant() is { } area)
        {
            if (store.Settings.Get("price-area") is { } kept && kept != area)
            {
                throw new InputException(
                    $"The store holds the prices of {kept}, and a portfolio has one market. "
                    + $"Give another {Input.Store} for {area}.");
            }

            store.Settings.Set("price-area", area);
        }

        var all = new List<MarketPrice>();
        foreach (var file in files)
        {
            var prices = KnownFormats.ReadPrices(file, options) ?? PriceFile.Read(file, options);
            if (prices.Count == 0)
            {
                throw Import.NoRows(file);
            }

            store.Prices.Save(prices);
            all.AddRange(prices);
        }

        return new ImportResult(0, all.Count, [])
        {
            From = all.Min(price => price.Time),
            Until = all.Max(price => price.Time + price.Length),
        };
    }
}
