using System.Text.Json;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

internal enum CalibrationSubject
{
    Pauses,
    Offers,
}

/// <summary>What verified events have taught, for each kind of command.</summary>
internal sealed class CalibrationStore(Database database)
{
    public T? Find<T>(CalibrationSubject subject)
        where T : class => database.Query(
        "SELECT json FROM calibrations WHERE subject = @0", row => JsonSerializer.Deserialize<T>(row.GetString(0)), subject)
        .FirstOrDefault();

    public void Save<T>(CalibrationSubject subject, T learnt) => database.Execute(
        "INSERT INTO calibrations VALUES (@0, @1) ON CONFLICT (subject) DO UPDATE SET json = excluded.json",
        subject, JsonSerializer.Serialize(learnt));

    public void Clear() => database.Execute("DELETE FROM calibrations");
}
