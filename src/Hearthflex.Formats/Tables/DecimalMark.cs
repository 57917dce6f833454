namespace Hearthflex.Formats.Tables;

internal enum DecimalMark
{
    Point = '.',
    Comma = ',',
}
