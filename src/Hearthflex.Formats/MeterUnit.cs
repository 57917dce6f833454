namespace Hearthflex.Formats;

internal enum MeterUnit
{
    Kwh,
    Wh,
    Kw,
    W,
    Mwh,
}
