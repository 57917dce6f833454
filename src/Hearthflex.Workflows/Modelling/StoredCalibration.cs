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

    public static IReadOnlyList<ModelledHome> Apply(Store store, IReadOnlyList<ModelledHome> homes, ForecastRequest request) =>
        Apply(store, Of(store), homes, request);

    /// <summary>With the level of the latest readings too. The paper's model stays as published.</summary>
    public static IReadOnlyList<ModelledHome> Apply(
        Store store, Calibration? calibration, IReadOnlyList<ModelledHome> homes, ForecastRequest request) =>
        request.Model == ForecastModel.Auto
            ? LatestReadings.Apply(
                store, calibration?.Apply(homes, request.Window, store.Events.InEffect()) ?? homes, request.Window)
            : homes;
}
