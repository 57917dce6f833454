using System.Data.Common;

namespace Hearthflex.Storage;

/// <summary>Reads columns that may be null.</summary>
internal static class Columns
{
    public static string? Text(this DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetString(column);

    public static double? Number(this DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetDouble(column);

    public static Instant? Time(this DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetInstant(column);

    public static Instant GetInstant(this DbDataReader row, int column) => Instant.FromUnixTimeSeconds(row.GetInt64(column));
}
