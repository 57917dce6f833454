using Hearthflex.Forecasting;
using Hearthflex.Learning;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Modelling;

/// <summary>The calibration that the store holds, which forecasts and plans then use unasked.</summary>
internal static class StoredCalibration
{
    public static Calibration? Of(Store store) => store.Calibrations.Find<Calibration>(CalibrationSubject.Pauses);

    public static OfferDelivery OfOffers(Store store) =>
        store.Calibrations.Find<OfferDelivery>(CalibrationSubject.Offers) ?? OfferDelivery.Learn([]);

    /// <summary>What a request should assume unless it is told otherwise.</summary>
    public static Obedience Obedience(Store store) => Of(store)?.Obedience() ?? Forecasting.Obedience.Default;

    /// <summary>The paper's model stays as published.</summary>
    public static IReadOnlyList<ModelledHome> Apply(Store store, IReadOnlyList<ModelledHome> homes, ForecastRequest request) =>
        request.Model == ForecastModel.Auto && Of(store) is { } calibration
            ? calibration.Apply(homes, request.Window, store.Events.InEffect()) : homes;
}
