using Hearthflex.Forecasting;
using Hearthflex.Identification;

namespace Hearthflex.Workflows.Assessing;

/// <summary>What one home brings to an event, as it starts.</summary>
internal readonly record struct HomeShare(double ExpectedKw, Duration LongestBlock, Source LoadSource, ZoneEstimate Zone)
{
    public static Dictionary<string, HomeShare> Of(IEnumerable<ModelledHome> homes, ForecastRequest request)
    {
        var horizon = new Horizon(request.Window, request.Window);
        var start = horizon.WindowMinutes.Start;
        return horizon.Of([.. homes.Where(home => home.Model.Status == HomeStatus.Identified)], request.Flexibility).ToDictionary(
            home => home.Id,
            home => new HomeShare(
                home.LoadKw(start), Duration.FromMinutes(home.LongestBlockMinutes(start)), home.LoadSource, home.Zone));
    }
}
