namespace Hearthflex.Broadcast;

/// <param name="PredictedKw">The change that the controller's model expects; null while it is training.</param>
internal readonly record struct ControllerOutput(double Signal, double OffsetK, double? PredictedKw);
