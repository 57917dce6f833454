using System.Data.Common;
using System.Text.Json;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>
/// Long work and its parts. Each step claims its row before it writes anything else, so a step that comes twice or
/// late does nothing.
/// </summary>
internal sealed class JobStore(Database database)
{
    /// <summary>Older jobs are deleted, so that their results do not fill the store.</summary>
    public const int MostKept = 1000;

    /// <summary>Rows read at once, which bounds the memory for a large job.</summary>
    private const int Page = 500;

    private const string Select = "SELECT id, kind, request, created, state, parts, progress, revision, error FROM jobs";
    private const string IsUnfinished = "state IN ('Queued', 'Running')";

    /// <summary>The oldest first.</summary>
    public List<StoredJob> All() => database.Query($"{Select} ORDER BY number, id", Read);

    /// <summary>The oldest first.</summary>
    public List<StoredJob> Unfinished() => database.Query($"{Select} WHERE {IsUnfinished} ORDER BY number, id", Read);

    public StoredJob? Find(string id) => database.Query($"{Select} WHERE id = @0", Read, id).FirstOrDefault();

    public string? Result(string id) =>
        database.Query("SELECT result FROM jobs WHERE id = @0", row => row.Text(0), id).FirstOrDefault();

    /// <summary>A transaction that need not wait for an import.</summary>
    public void Together(Action work) => database.Transaction(work, exclusive: false);

    public void Add(StoredJob job) => database.Execute(
        "INSERT INTO jobs (id, number, kind, request, created, state) "
        + "SELECT @0, COALESCE(MAX(number), 0) + 1, @1, @2, @3, @4 FROM jobs",
        job.Id, job.Kind, job.Request, job.Created.ToUnixTimeTicks(), job.State);

    /// <summary>Gives the job its parts, unless it has them. With no homes it has one.</summary>
    public void Cut(string id, IReadOnlyList<JobHome> homes) => Together(() =>
    {
        var parts = homes.Select(home => home.Part).DefaultIfEmpty().Max() + 1;
        if (Claims($"UPDATE jobs SET parts = @1 WHERE id = @0 AND parts IS NULL AND {IsUnfinished}", id, parts))
        {
            database.InsertEach(
                new Insert("job_parts", ["job", "part"]),
                    Enumerable.Range(0, parts).Select(part => new object?[] { id, part }));
            database.InsertEach(
                new Insert("job_homes", ["job", "place", "part", "home", "given"]),
                homes.Select(home => new object?[] { id, home.Place, home.Part, home.Home, home.Given }));
        }
    });

    /// <summary>Marks it as running. Its progress never falls.</summary>
    public void Advance(string id, double progress) => database.Execute(
        $"UPDATE jobs SET state = 'Running', progress = @1 WHERE id = @0 AND progress <= @1 AND {IsUnfinished}",
        id, (long)(1000 * progress));

    public List<int> PartsLeft(string id) =>
        database.Query(
            "SELECT part FROM job_parts WHERE job = @0 AND result IS NULL ORDER BY part", row => (int)row.GetInt64(0), id);

    /// <summary>Null if the part is done, or its job finished.</summary>
    public JobPart? PartToDo(string id, int part)
    {
        // The revision is read before the homes, so an erasure between the two is noticed when the part is saved.
        var revisions = database.Query(
            "SELECT revision FROM job_parts WHERE job = @0 AND part = @1 AND result IS NULL", row => row.GetInt64(0), id, part);
        return revisions.Count == 0 ? null : new JobPart(id, part, revisions[0], database.Query(
            "SELECT place, home, given FROM job_homes WHERE job = @0 AND part = @1 ORDER BY place",
            row => new JobHome((int)row.GetInt64(0), part, row.GetString(1), row.Text(2)), id, part));
    }

    /// <summary>Does nothing if the part is done already, or has lost a home since it was read.</summary>
    public void Save(JobPart part, PartResult result) => Together(() =>
    {
        if (Claims("UPDATE job_parts SET result = @3 WHERE job = @0 AND part = @1 AND revision = @2 AND result IS NULL",
            part.Job, part.Number, part.Revision, result.Total))
        {
            database.ExecuteEach(
                "UPDATE job_homes SET found = @2 WHERE job = @0 AND place = @1",
                part.Homes.Zip(result.Found, (home, found) => new object?[] { part.Job, home.Place, found }));
        }
    });

    /// <returns>How often the part has now failed.</returns>
    public long CountFault(JobPart part) => database.Query(
        "UPDATE job_parts SET faults = faults + 1 WHERE job = @0 AND part = @1 RETURNING faults",
        row => row.GetInt64(0), part.Job, part.Number).FirstOrDefault();

    /// <summary>Of the parts that are done, in their order, read a page at a time.</summary>
    public IEnumerable<string> Totals(string id) => Paged("part", "result", "job_parts", id);

    /// <summary>In the order of the homes, read a page at a time.</summary>
    public IEnumerable<string> Found(string id) => Paged("place", "found", "job_homes", id);

    /// <param name="alongside">Writes what is to be kept only if the job is finished by this very call.</param>
    /// <returns>False if it is finished already, or was revised since it was read.</returns>
    public bool Finish(StoredJob job, string result, Action? alongside = null) =>
        End(job, JobState.Done, result, null, alongside);

    /// <inheritdoc cref="Finish"/>
    public bool Fail(StoredJob job, string error) => End(job, JobState.Failed, null, error, null);

    /// <summary>Unfinished jobs go on without the home, and finished ones that name it are removed.</summary>
    public void Erase(string home)
    {
        // Work on the whole portfolio may have read the home too. An import is left alone, since its upload goes.
        const string IsWhole = "job IN (SELECT id FROM jobs WHERE kind IN ('learn', 'verify'))";
        database.Execute(
            $"""
            UPDATE jobs SET revision = revision + 1
            WHERE {IsUnfinished} AND (kind IN ('learn', 'verify') OR id IN (SELECT job FROM job_homes WHERE home = @0))
            """, home);
        database.Execute(
            $"""
            UPDATE job_parts SET revision = revision + 1, result = NULL
            WHERE {IsWhole} OR (job, part) IN (SELECT job, part FROM job_homes WHERE home = @0)
            """, home);
        database.Execute("DELETE FROM job_homes WHERE home = @0", home);

        // An id is a JSON value, or stands between apostrophes in a message. An import has it bare, as in the name of a file.
        var quoted = JsonSerializer.Serialize(home);
        const string Text = "(request || COALESCE(result, '') || COALESCE(error, ''))";
        database.Execute(
            $"""
            DELETE FROM jobs WHERE (kind = 'enrolment' AND {Holds("request", 0)})
            OR (NOT {IsUnfinished} AND ({Holds(Text, 0)} OR {Holds(Text, 1)} OR {Holds(Text, 2)}))
            OR (kind = 'import' AND ({Holds(Text, 3)} OR {Holds(Text, 4)}
              OR id IN (SELECT job FROM job_parts WHERE {Holds("job_parts.result", 3)})))
            """,
            quoted, $"'{home}'", JsonSerializer.Serialize($"'{home}'")[1..^1], quoted[1..^1], home);
        database.Execute("DELETE FROM job_parts WHERE job NOT IN (SELECT id FROM jobs)");
    }

    private static string Holds(string text, int parameter) => $"REPLACE({text}, @{parameter}, '') <> {text}";

    private static StoredJob Read(DbDataReader row) => new(
        row.GetString(0), row.GetString(1), row.GetString(2), Instant.FromUnixTimeTicks(row.GetInt64(3)),
        Enum.Parse<JobState>(row.GetString(4)), row.IsDBNull(5) ? null : (int)row.GetInt64(5), row.GetInt64(6) / 1000.0,
        row.GetInt64(7), row.Text(8));

    private bool End(StoredJob job, JobState state, string? result, string? error, Action? alongside)
    {
        var isEnded = false;
        database.Transaction(
            () =>
            {
                isEnded = Claims(
                    $"""
                    UPDATE jobs SET state = @2, result = @3, error = @4,
                        progress = CASE WHEN @2 = 'Done' THEN 1000 ELSE progress END
                    WHERE id = @0 AND revision = @1 AND {IsUnfinished}
                    """, job.Id, job.Revision, state, result, error);
                if (isEnded)
                {
                    alongside?.Invoke();
                    database.Execute("DELETE FROM job_parts WHERE job = @0", job.Id);
                    database.Execute("DELETE FROM job_homes WHERE job = @0", job.Id);
                    database.Execute(
                        $"DELETE FROM jobs WHERE NOT {IsUnfinished} AND id <> @0 "
                        + $"AND number <= (SELECT MAX(number) FROM jobs) - {MostKept}",
                        job.Id);
                }
            },
            exclusive: alongside is not null);
        return isEnded;
    }

    private bool Claims(string update, params object?[] values) => database.Execute(update, values) > 0;

    private IEnumerable<string> Paged(string key, string column, string table, string id)
    {
        List<(long Key, string Text)> rows;
        var after = -1L;
        do
        {
            rows = database.Query(
                $"SELECT {key}, {column} FROM {table} WHERE job = @0 AND {key} > @1 AND {column} IS NOT NULL "
                + $"ORDER BY {key} LIMIT {Page}",
                row => (row.GetInt64(0), row.GetString(1)), id, after);
            foreach (var row in rows)
            {
                after = row.Key;
                yield return row.Text;
            }
        }
        while (rows.Count == Page);
    }
}
