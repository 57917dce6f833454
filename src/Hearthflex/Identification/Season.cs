namespace Hearthflex.Identification;

internal enum Season
{
    Heating,
    Cooling,
}
