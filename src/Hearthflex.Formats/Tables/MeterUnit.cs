namespace Hearthflex.Formats.Tables;

internal enum MeterUnit
{
    Kwh,
    Wh,
    Kw,
    W,
    Mwh,
}
