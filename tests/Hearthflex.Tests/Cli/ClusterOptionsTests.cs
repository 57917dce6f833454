using Hearthflex.Tests.Server.Cluster;

namespace Hearthflex.Tests.Cli;

public sealed class ClusterOptionsTests
{
    [Theory]
    [InlineData("--cluster", "A cluster needs PostgreSQL")]
    [InlineData("--node 127.0.0.1:11111", "Add --cluster")]
    [InlineData("--cluster --dry-run", "for a server on its own")]
    [InlineData("--cluster --node 0.0.0.0:11111", "own address and a port")]
    [InlineData("--cluster --redis redis://:secret@127.0.0.1", "the password in HEARTHFLEX_REDIS_PASSWORD")]
    [InlineData("--cluster --node-cert @ours.pem", "needs both")]
    [InlineData("--cluster --node-cert @ours-ca.pem --node-ca @ours-ca.pem", "No certificate with its key")]
    [InlineData("--cluster --node-cert @theirs.pem --node-ca @ours-ca.pem", "was not signed by")]
    public void Serve_WithWrongOptions_NamesTheRemedy(string options, string remedy)
    {
        using var runner = new CommandRunner();
        NodeCertificates.Write(runner.Files, "ours");
        NodeCertificates.Write(runner.Files, "theirs");
        var refusal = runner.Refusal($"serve {options}");
        Assert.Contains(remedy, refusal);
        Assert.DoesNotContain("secret", refusal);
    }
}
