using Hearthflex.Formats.Meter;
using Hearthflex.Formats.Tables;

namespace Hearthflex.Workflows.Importing;

/// <summary>How a meter file was understood.</summary>
/// <param name="Zone">Null where the stamps carry their own offsets.</param>
/// <param name="Stamps">"start" or "end" of the interval, or "register" for the moment at which one was read.</param>
internal sealed record FileLayout(string File, IReadOnlyList<ColumnUse> Columns, string Unit, string? Zone, string Stamps)
{
    public static FileLayout Of(MeterSource source, bool isRegister) => new(
        source.Path,
        source.Columns,
        source.Unit switch { MeterUnit.Kwh => "kWh", MeterUnit.Mwh => "MWh", MeterUnit.Kw => "kW", var unit => unit.ToString() },
        source.Zone?.Id,
        isRegister ? "register" : source.StampsAtEnd == true ? "end" : "start");
}
