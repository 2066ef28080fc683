using System.Diagnostics;

namespace Knack.Cli.Tests.Connecting;

/// <summary>Runs the tests of the Python package, from its source, against the tool as it was just built.</summary>
public sealed class PythonPackageTests
{
    [Theory]
    [InlineData("test_project.Learning")]
    [InlineData("test_project.Trouble")]
    [InlineData("test_proof")]
    [InlineData("test_undo")]
    [InlineData("test_arguments")]
    [InlineData("test_signals")]
    [InlineData("test_plain_functions")]
    [InlineData("test_program")]
    public async Task The_package_passes_its_own_tests(string tests)
    {
        Outside.NumPy();
        var source = Path.Combine(Outside.Repository, "python");
        var start = new ProcessStartInfo("/usr/bin/python3", ["-B", "-W", "error", "-m", "unittest", tests])
        {
            WorkingDirectory = Path.Combine(source, "tests"),
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["PYTHONPATH"] = source, ["KNACK_PROGRAM"] = TestedTool.Program },
        };

        var result = (await KnackTool.FinishAsync(Process.Start(start))).Exits(0);

        Assert.Matches("Ran [1-9]", result.Error);
    }
}
