using System.Security.Cryptography;
using System.Text;
using Hearthflex.Reports;
using Hearthflex.Server.Access;

namespace Hearthflex.Server.WebConsole;

/// <summary>One stylesheet and two scripts: the reports', then the console's own. An address changes with its content.</summary>
internal static class Bundles
{
    public static Bundle Styles { get; } = new("/console.css", "text/css", [Html.Stylesheet, .. Own(".css")]);

    public static Bundle Script { get; } = new("/console.js", "text/javascript", Own(".js"));

    /// <summary>Apart, since it is large and a household's page has no chart.</summary>
    public static Bundle Charts { get; } = new("/charts.js", "text/javascript", Html.Scripts);

    public static void Map(WebApplication app)
    {
        foreach (var bundle in (Bundle[])[Styles, Script, Charts])
        {
            app.MapGet(bundle.Path, (HttpResponse response) =>
            {
                response.Headers.CacheControl = "public, max-age=31536000, immutable";
                response.Headers.XContentTypeOptions = "nosniff";
                return Results.Bytes(bundle.Bytes, $"{bundle.Type}; charset=utf-8");
            }).Open().ExcludeFromDescription();
        }
    }

    private static IEnumerable<string> Own(string extension)
    {
        var assembly = typeof(Bundles).Assembly;
        foreach (var name in assembly.GetManifestResourceNames().Where(name => Path.GetExtension(name) == extension)
            .OrderBy(name => name != $"console{extension}").ThenBy(name => name, StringComparer.Ordinal))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            yield return reader.ReadToEnd();
        }
    }

    internal sealed class Bundle
    {
        public Bundle(string path, string type, IEnumerable<string> parts)
        {
            Path = path;
            Type = type;
            Bytes = Encoding.UTF8.GetBytes(string.Join('\n', parts));
            Address = $"{path}?v={Convert.ToHexStringLower(SHA256.HashData(Bytes))[..12]}";
        }

        public string Path { get; }

        public string Type { get; }

        public byte[] Bytes { get; }

        public string Address { get; }
    }
}
