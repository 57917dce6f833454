namespace Hearthflex.Tests.Server.WebConsole;

internal static class Uploading
{
    public static async Task<Shown> Upload(
        this ConsoleClient client, string path, string field, string name, byte[] content, params (string Name, string Value)[] fields)
    {
        using var form = new MultipartFormDataContent { { new ByteArrayContent(content), field, name } };
        foreach (var (key, value) in fields.Append(("token", await client.Token())))
        {
            form.Add(new StringContent(value), key);
        }

        return await client.Send(path, form);
    }

    /// <summary>The page once it shows no job's progress.</summary>
    public static async Task<Shown> Finished(this ConsoleClient client, string path)
    {
        Shown? page = null;
        await Soon.Until(async () => !(page = await client.Get(path)).Html.Contains("<progress", StringComparison.Ordinal));
        return page!;
    }
}
