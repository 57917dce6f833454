using System.Text;
using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats.Standards;

internal static class WholeText
{
    /// <summary>Half a gigabyte of memory, and far more than a file of these formats has.</summary>
    private const int MostCharacters = 256_000_000;

    public static string Read(string path)
    {
        try
        {
            using var file = new TextFile(path);
            var text = new StringBuilder();
            var block = new char[1 << 14];
            while (file.Reader.Read(block) is > 0 and var count)
            {
                if (text.Append(block, 0, count).Length > MostCharacters)
                {
                    throw new InputException(
                        $"{path}: the text has over {MostCharacters:N0} characters. Fetch it in shorter periods.");
                }
            }

            return text.ToString();
        }
        catch (Exception error) when (error is DecoderFallbackException or InvalidDataException)
        {
            throw new InputException($"{path}: the file is damaged, cut short or in an unknown encoding. Fetch it again.", error);
        }
    }

    /// <summary>The lines, numbered from 1.</summary>
    public static IEnumerable<(int Number, string Text)> Lines(string path)
    {
        using var reader = new StringReader(Read(path));
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            yield return (number, line);
        }
    }
}
