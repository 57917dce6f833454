using Hearthflex.Comfort;
using Hearthflex.Forecasting;
using Hearthflex.Forecasting.Setpoints;
using Hearthflex.Identification;

namespace Hearthflex.Workflows.Thermal;

/// <summary>Plays a setpoint change on the stored thermal models and weather.</summary>
internal static class ShedThermal
{
    /// <summary>Unlike a relay, a thermostat that is online takes its command at once.</summary>
    public static Obedience UsualObedience { get; } = new(1, Duration.Zero);

    /// <param name="sign">That which the user gave the change, or 0. It must be one that sheds.</param>
    public static ShedResult Run(
        FittedHomes homes, ShedRequest request, IdentificationMethod method, double? temperatureC = null, int sign = 0)
    {
        request.Check();
        CheckSign(homes, sign);
        var result = ThermalShed.Run(homes.During(request.Window, temperatureC), request);
        var forecast = result.Forecast;
        var counts = result.Forecast.Homes;
        homes.Warn(
            home => home.MaxDropK < request.ChangeK, "The change exceeds the max_drop_k of homes, which only a plan respects");
        homes.Warn(
            home => new ComfortContract(home, homes.Zone).LockRefusal(request.Window) is not null,
            "Homes are included here whose standing locks leave no room for the change, so an event would leave them out");
        if (counts.Extrapolated > 0)
        {
            homes.Warnings.Add($"The forecast extrapolates: {forecast.TemperatureC:F1} °C is outside the range seen in "
                + $"{counts.Extrapolated:N0} of {counts.Included:N0} homes' logs.");
        }

        return result with
        {
            Forecast = forecast with
            {
                Model = method == IdentificationMethod.Paper ? ForecastModel.Paper : ForecastModel.Auto,
                Homes = counts with { NotIdentified = homes.WithoutModel },
            },
        };
    }

    public static void CheckSign(FittedHomes homes, int sign)
    {
        if (sign != 0 && homes.Models.Values.All(model => (sign > 0 ? model.Cooling : model.Heating) is null))
        {
            throw new InputException(
                $"{(sign > 0 ? "Raising the setpoint of homes that heat" : "Lowering the setpoint of homes that cool")} "
                + $"sheds nothing. Give {Input.SetpointChange} without a sign.");
        }
    }
}
