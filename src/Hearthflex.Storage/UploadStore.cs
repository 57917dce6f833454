using System.Data.Common;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <param name="LastJob">The last that was to import it; empty if there was none.</param>
/// <param name="IsImporting">Whether that job is unfinished.</param>
internal sealed record StoredUpload(
    string Id, string Who, string Name, long Bytes, Instant Since, string LastJob = "", bool IsImporting = false);

/// <summary>Files that wait to be confirmed or imported, in chunks so that none is ever in memory whole.</summary>
internal sealed class UploadStore(Database database)
{
    /// <summary>A file is kept in rows of this size, so that it is never in memory whole.</summary>
    private const int ChunkBytes = 1 << 20;

    private const string Select =
        "SELECT uploads.id, who, name, bytes, since, job, state FROM uploads LEFT JOIN jobs ON jobs.id = uploads.job";

    /// <summary>The oldest first.</summary>
    public List<StoredUpload> All() => database.Query($"{Select} ORDER BY since, uploads.id", Read);

    public StoredUpload? Find(string id) => database.Query($"{Select} WHERE uploads.id = @0", Read, id).FirstOrDefault();

    public void Add(StoredUpload upload, Stream file) => Write(() =>
    {
        database.Execute(
            "INSERT INTO uploads (id, who, name, bytes, since) VALUES (@0, @1, @2, @3, @4)",
            upload.Id, upload.Who, upload.Name, upload.Bytes, upload.Since);
        var chunk = new byte[ChunkBytes];
        for (int number = 0, count; (count = file.ReadAtLeast(chunk, ChunkBytes, throwOnEndOfStream: false)) > 0; number++)
        {
            database.Execute("INSERT INTO upload_chunks VALUES (@0, @1, @2)", upload.Id, number, chunk[..count]);
        }
    });

    /// <returns>False if it was removed meanwhile.</returns>
    public bool CopyTo(StoredUpload upload, Stream file)
    {
        for (long number = 0, copied = 0; copied < upload.Bytes; number++)
        {
            var chunks = database.Query(
                "SELECT data FROM upload_chunks WHERE upload = @0 AND number = @1",
                row => (byte[])row.GetValue(0), upload.Id, number);
            if (chunks is not [var chunk])
            {
                return false;
            }

            file.Write(chunk);
            copied += chunk.Length;
        }

        return true;
    }

    /// <returns>False if it was removed or given to another job since it was read.</returns>
    public bool GiveTo(StoredUpload upload, string job) =>
        database.Execute("UPDATE uploads SET job = @2 WHERE id = @0 AND job = @1", upload.Id, upload.LastJob, job) > 0;

    public void Remove(string id) => Write(() =>
    {
        database.Execute("DELETE FROM uploads WHERE id = @0", id);
        database.Execute("DELETE FROM upload_chunks WHERE upload = @0", id);
    });

    public void Clear() => All().ForEach(upload => Remove(upload.Id));

    private static StoredUpload Read(DbDataReader row) => new(
        row.GetString(0), row.GetString(1), row.GetString(2), row.GetInt64(3), row.GetInstant(4), row.GetString(5),
        row.Text(6) is nameof(JobState.Queued) or nameof(JobState.Running));

    private void Write(Action work) => database.Transaction(work, exclusive: false);
}
