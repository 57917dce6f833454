using Hearthflex.Identification;

namespace Hearthflex.Thermal;

/// <summary>The better of the two ways to fit a room, with its check.</summary>
/// <param name="Resampled">The rooms fitted without each fold of the days; none if no room made physical sense.</param>
internal sealed record CheckedRoom(
    ZoneCoefficients Room, ZoneCoefficients[] Resampled, ThermalCheck? Check = null, double DriftMargin = 1)
{
    // Under a thermostat, predicting the room finds too small a response to power, and explaining the power too large a one.
    // Comfort assumes the larger, over a usual block. Where they are further apart than this, neither is known to be near.
    private const int BlockHours = 2;
    private const double MostMargin = 4;

    private bool IsTrusted => Check is { Doubt: null };

    public static CheckedRoom Fit(Telemetry telemetry, List<(int From, int Until)> spans, Season season, RatedPower rated)
    {
        var (room, resampled) = ZoneFit.Fit(telemetry, spans, season, rated.AtOutdoorC);
        var byPower =
            new CheckedRoom(room, resampled, resampled.Length > 0 ? ThermalCheck.Of(telemetry, spans, resampled) : null);

        // An appliance that is seen to switch follows its thermostat closely, which misleads the other fit most.
        if (!(telemetry.IsCoarse || (rated.Modulates && !byPower.IsTrusted))
            || PredictionFit.Fit(telemetry, spans, season, rated.AtOutdoorC) is not { } rival
            || Physics.Objection(rival.Best, season) is not null)
        {
            return byPower;
        }

        var margin = byPower.Check is null ? double.MaxValue : room.ResponseK(BlockHours) / rival.Best.ResponseK(BlockHours);
        if (margin > MostMargin && !telemetry.IsCoarse)
        {
            return byPower;
        }

        var check = ThermalCheck.Of(telemetry, spans, rival.Resampled);
        var byRoom = new CheckedRoom(
            rival.Best, rival.Resampled, check with { ShowsResponse = check.ShowsResponse && margin <= MostMargin },
            Math.Clamp(margin, 1, MostMargin));
        var wins = byRoom.IsTrusted != byPower.IsTrusted
            ? byRoom.IsTrusted : telemetry.IsCoarse && !(byPower.Check?.ErrorK <= check.ErrorK);
        return wins ? byRoom : byPower;
    }
}
