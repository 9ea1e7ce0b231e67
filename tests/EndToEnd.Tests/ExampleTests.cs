using System.Text.RegularExpressions;

namespace Incipit.EndToEnd.Tests;

/// <summary>Runs the examples of docs/api.md as they are printed, but for the port.</summary>
public class ExampleTests
{
    [Fact]
    public async Task The_examples_in_curl_Python_and_a_page_on_another_site_find_the_sample_hum()
    {
        using var folder = new TemporaryFolder();
        var site = Programs.FreePorts();
        await using var archive = new EmbeddedDeployment(new() { ["INCIPIT_CORS_ORIGINS"] = $"http://127.0.0.1:{site}" });
        await archive.StartAsync();
        await archive.AddAsync("greensleeves.mid", File.ReadAllBytes(Path.Combine(Programs.Root, "samples", "tunes", "greensleeves.mid")));
        folder.Write("hum.wav", File.ReadAllBytes(Path.Combine(Programs.Root, "samples", "synthetic-hum.wav")));
        folder.Write("song.mid", Tunes.Score(1, "Sent by curl"));
        var manual = File.ReadAllText(Path.Combine(Programs.Root, "docs", "api.md")).Replace("http://127.0.0.1:8080", archive.Url);
        string Example(string language) => Regex.Match(manual, $"```{language}\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        var variables = new Dictionary<string, string> { ["INCIPIT_TOKEN"] = archive.AdminKey, ["no_proxy"] = "127.0.0.1" };
        File.WriteAllText(
            folder["index.html"],
            $"<script type='module'>{Example("js")} document.body.textContent = (await findTune(await (await fetch('hum.wav')).blob()))[0].title;</script>");

        var curl = await Programs.RunAsync("env", ["-C", folder.Path, "sh", "-ec", Example("sh")], variables);
        var python = await Programs.RunAsync("env", ["-C", folder.Path, "python3", "-c", Example("python")], variables);
        using var server = Programs.Start(folder["log"], "python3", ["-m", "http.server", "--bind", "127.0.0.1", "--directory", folder.Path, site]);
        try
        {
            await Programs.AwaitPortAsync(site, server, folder["log"]);
            var page = await Programs.RunAsync(
                "chromium",
                ["--headless", "--no-sandbox", "--no-proxy-server", "--disable-background-networking", $"--user-data-dir={folder["profile"]}", "--virtual-time-budget=60000", "--dump-dom", $"http://127.0.0.1:{site}/"]);

            Assert.Matches("(?s)Greensleeves.*\"imported\"", curl.Succeeded().Output);
            Assert.StartsWith("Greensleeves", python.Succeeded().Output);
            Assert.Contains("<body>Greensleeves", page.Output);
        }
        finally
        {
            await server.SignalAsync("TERM");
        }
    }
}
