using System.Text.Json;
using System.Text.Json.Serialization;
using Hearthflex.Identification;
using Hearthflex.Storage;
using Hearthflex.Tests.Identification;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Tests.Workflows;

public sealed class IdentifyTests
{
    private static readonly JsonSerializerOptions AnyNumber =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private const int Homes = 8;

    [Fact]
    public void Models_AreTheSameOnOneThreadAndMany()
    {
        using Scratch files = new();
        var readings = Enumerable.Range(0, Homes).SelectMany(home =>
        {
            var kw = ToyHome.Meter(home % 2 == 0 ? 5 : 15, ToyHome.Thermostat(2.5 + 0.2 * home, ToyHome.HeatingKw));
            return Enumerable.Range(0, kw.Count).Select(i => $"h{home},{kw.TimeAt(i)},{kw[i]}\n");
        });
        var temperatures = Enumerable.Range(0, ToyHome.Days * 24 + 1)
            .Select(hour => $"{ToyHome.Start + Duration.FromHours(hour)},{ToyHome.TemperatureC(hour, 4)}\n");
        var meter = files.Write("home,time,kw\n" + string.Concat(readings));
        var weather = files.Write("time,temperature_c\n" + string.Concat(temperatures));

        Assert.Equal(Models(threads: 1), Models(threads: Homes));

        string?[] Models(int threads)
        {
            using var store = Store.Temporary();
            Import.Run(store, DataKind.Meter, [meter], new());
            Import.Run(store, DataKind.Weather, [weather], new());
            var fits = new List<string>();
            foreach (var method in Enum.GetValues<IdentificationMethod>())
            {
                var models = Identify.Run(store, method, threads: threads, cancellation: TestContext.Current.CancellationToken);
                Assert.Contains(models, model => model.Status == HomeStatus.Identified);

                // JSON shows every field, so one that the store forgets shows too.
                var stored = store.Models.All(method);
                Assert.Equal(models.Select(Json), models.Select(model => Json(stored[model.Home].Model)));
                fits.AddRange(models.Select(Json));
            }

            return [.. fits];
        }
    }

    private static string Json(HomeModel model) =>
        JsonSerializer.Serialize(new { model, model.Zone, model.Quality, model.Load, model.Paper }, AnyNumber);
}
