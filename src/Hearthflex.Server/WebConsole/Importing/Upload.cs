using System.Text;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Server.WebConsole.Importing;

/// <summary>How a file was understood, or why it was refused.</summary>
internal sealed record Preview(ImportResult? Result, Problem? Refusal);

/// <summary>A file from a browser. It has a temporary folder to itself, because its name may name its home.</summary>
internal sealed class Upload : IDisposable
{
    private const int MostNameBytes = 255;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("hearthflex-upload-");
    private readonly Lock _lock = new();
    private (ImportChoices Choices, Task<Preview> Task, CancellationTokenSource Stop)? _reading;

    private Upload(string name, long bytes) => (Name, Bytes) = (name, bytes);

    public string Name { get; }

    public long Bytes { get; }

    public string Path => System.IO.Path.Combine(_folder.FullName, Name);

    public static async Task<Upload> Receive(IFormFile? file, CancellationToken cancellation)
    {
        if (file is not { Length: > 0 })
        {
            throw new InputException("No file was chosen, or it is empty. Choose a file that has data.");
        }

        var name = file.FileName.Split('/', '\\')[^1];
        if (name.Trim('.', ' ') == "" || name.Any(char.IsControl) || Encoding.UTF8.GetByteCount(name) > MostNameBytes
            || name.IndexOfAny(System.IO.Path.GetInvalidFileNameChars()) >= 0)
        {
            throw new InputException("The file's name is too long or has characters that cannot be kept. Rename it.");
        }

        var upload = new Upload(name, file.Length);
        try
        {
            await using var copy = File.Create(upload.Path);
            await file.CopyToAsync(copy, cancellation);
            return upload;
        }
        catch
        {
            upload.Dispose();
            throw;
        }
    }

    public static Upload Fetch(Store store, StoredUpload stored)
    {
        var upload = new Upload(stored.Name, stored.Bytes);
        try
        {
            using var copy = File.Create(upload.Path);
            return store.Uploads.CopyTo(stored, copy) ? upload : throw Uploads.Gone();
        }
        catch
        {
            upload.Dispose();
            throw;
        }
    }

    /// <summary>The text with the file's name in place of its path.</summary>
    public Problem Named(Problem text) => text.Renamed(_folder.FullName + System.IO.Path.DirectorySeparatorChar, "");

    /// <summary>Runs work on the file's path, and keeps that path out of a refusal.</summary>
    public T Read<T>(Func<string, T> work)
    {
        try
        {
            return work(Path);
        }
        catch (InputException fault)
        {
            throw new InputException(Named(fault.Problem), fault.InnerException);
        }
    }

    /// <summary>The reading of the file with these choices. One with other choices is stopped.</summary>
    public Task<Preview> Preview(ImportChoices choices, Func<string, CancellationToken, ImportResult> read)
    {
        lock (_lock)
        {
            if (_reading is { } last && last.Choices == choices && !last.Task.IsFaulted)
            {
                return last.Task;
            }

            StopReading();
            var stop = new CancellationTokenSource();
            var token = stop.Token;
            _reading = (choices, Task.Run(() => Try(path => read(path, token))), stop);
            return _reading.Value.Task;
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            StopReading();
            if (Directory.Exists(_folder.FullName))
            {
                _folder.Delete(recursive: true);
            }
        }
    }

    private Preview Try(Func<string, ImportResult> read)
    {
        try
        {
            return new(Read(read), null);
        }
        catch (OperationCanceledException)
        {
            return new(null, null);
        }
        catch (InputException fault) when (fault.InnerException is not System.Data.Common.DbException)
        {
            return new(null, fault.Problem);
        }
    }

    private void StopReading()
    {
        _reading?.Stop.Cancel();
        _reading?.Stop.Dispose();
        _reading = null;
    }
}
