namespace Hearthflex.Buildings;

internal readonly record struct WorkingPoint(double HeatKw, double PowerKw);

/// <summary>
/// Power over heat: straight from off to the knee, on to the compressor's full output, and on through the backup heater.
/// </summary>
internal readonly record struct PartLoadCurve(WorkingPoint Knee, WorkingPoint Full, double BackupKw)
{
    public WorkingPoint Most => new(Full.HeatKw + BackupKw, Full.PowerKw + BackupKw);

    public WorkingPoint[] Corners() => BackupKw > 0 ? [Knee, Full, Most] : [Knee, Full];

    public double PowerKw(double heatKw) =>
        heatKw <= Knee.HeatKw ? heatKw * Knee.PowerKw / Knee.HeatKw
        : heatKw <= Full.HeatKw ? double.Lerp(Knee.PowerKw, Full.PowerKw, (heatKw - Knee.HeatKw) / (Full.HeatKw - Knee.HeatKw))
        : Full.PowerKw + heatKw - Full.HeatKw;

    public double HeatKw(double powerKw) =>
        powerKw <= Knee.PowerKw ? powerKw * Knee.HeatKw / Knee.PowerKw
        : powerKw <= Full.PowerKw
            ? double.Lerp(Knee.HeatKw, Full.HeatKw, (powerKw - Knee.PowerKw) / (Full.PowerKw - Knee.PowerKw))
        : Full.HeatKw + powerKw - Full.PowerKw;
}
