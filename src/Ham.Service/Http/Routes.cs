using System.IO.Compression;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Ham.Service;

internal sealed record Accepted(string Id);

internal sealed record Health(string Status);

internal static class Routes
{
    private const int ListedByDefault = 1000, MostListed = 10_000;

    public static void MapHam(this WebApplication app)
    {
        app.UseExceptionHandler();
        app.UseStatusCodePages();
        app.Use(new Guards(app.Services.GetRequiredService<ServerOptions>()).Invoke);
        app.Use(app.Services.GetRequiredService<Failures>().Invoke);
        app.UseRouting();
        app.MapPost("/jobs", Submit).WithSummary("Submit a study with its data and model files").Produces<Accepted>(202)
            .ProducesProblem(400).ProducesProblem(413).ProducesProblem(429).ProducesProblem(503).ProducesProblem(507)
            .AddOpenApiOperationTransformer(DescribeSwitches(UploadForm.ByName));
        app.MapPost("/check", Check).WithSummary("List the mistakes in a study and its files, and store nothing").Produces<Checked>()
            .ProducesProblem(400).ProducesProblem(413).ProducesProblem(429).ProducesProblem(503).ProducesProblem(507)
            .AddOpenApiOperationTransformer(DescribeSwitches(UploadForm.ByName, UploadForm.SkipData));
        app.MapPost("/starter", WriteStarter).WithSummary("Write a first study for some data and model files, and store nothing").Produces<Starter>()
            .ProducesProblem(400).ProducesProblem(413).ProducesProblem(429).ProducesProblem(503).ProducesProblem(507);
        app.MapGet("/examples", () => Examples.All).WithSummary("The examples, with the names of their files");
        app.MapGet("/examples/{file}", ExampleFile).WithSummary("A file of an example").Produces<string>(200, "text/plain").ProducesProblem(404);
        app.MapGet("/jobs", List).WithSummary("List jobs, newest first").Produces<List<Job>>().ProducesProblem(400)
            .AddOpenApiOperationTransformer(DescribePaging);
        app.MapGet("/jobs/{id}", Status).WithSummary("A job's state").Produces<Job>().ProducesProblem(404);
        app.MapDelete("/jobs/{id}", Cancel).WithSummary("Cancel a job").Produces<Job>().ProducesProblem(404).ProducesProblem(409);
        app.MapDelete("/jobs/{id}/record", Delete).WithSummary("Delete a finished job").Produces(204).ProducesProblem(404).ProducesProblem(409);
        MapOutput(app, "results", "results.json", "application/json", (results, _) => Task.FromResult(results.Content));
        MapOutput(app, "report", "report.html", "text/html; charset=utf-8", (results, _) => Task.FromResult(ReportFiles.RenderPage(Parse(results)).Content));
        MapOutput(app, "archive", "The study, results, report, tables and figures", "application/zip", Archive);
        app.MapGet("/plugins", (PluginCatalog catalog) => Results.Json(CatalogListing.ToJson(catalog, withProblems: false))).WithSummary("The models, estimators and diagnostics");
        app.MapGet("/healthz", CheckHealth).WithSummary("Whether the store answers").Produces<Health>().ProducesProblem(503);
        app.MapOpenApi();
        app.MapPage();
    }

    /// <summary>The form is read by hand, to tell an oversized upload from a bad one, so its shape has to be described by hand too.</summary>
    public static Task DescribeUpload(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var file = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
        OpenApiSchema Files(string description) => new() { Type = JsonSchemaType.Array, Items = file, Description = description };
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["study"] = file,
                ["data"] = Files("The data file, and each file that the study joins to it, such as those of further series"),
                [ModelUploads.Field] = Files("The model files that the study names"),
            },
            Required = new HashSet<string> { "study" },
        };
        if (context.Description.RelativePath == "starter")
        {
            form.Properties.Remove("study");
            form.Required = null;
        }

        operation.Tags = null;
        operation.RequestBody = context.Description.HttpMethod == "POST" ? new OpenApiRequestBody { Required = true, Content = new Dictionary<string, OpenApiMediaType> { ["multipart/form-data"] = new() { Schema = form } } } : null;
        return Task.CompletedTask;
    }

    public static Task DescribeService(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        (document.Info.Title, document.Tags) = ("Ham's batch service", null);
        return Task.CompletedTask;
    }

    /// <summary>The numbers are read by hand, so that a refusal can say which is wrong.</summary>
    private static Task DescribePaging(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        static OpenApiParameter Number(string name, int byDefault) =>
            new() { Name = name, In = ParameterLocation.Query, Schema = new OpenApiSchema { Type = JsonSchemaType.Integer, Default = byDefault } };
        operation.Parameters = [Number("limit", ListedByDefault), Number("skip", 0)];
        return Task.CompletedTask;
    }

    private static Func<OpenApiOperation, OpenApiOperationTransformerContext, CancellationToken, Task> DescribeSwitches(params string[] names) =>
        (operation, _, _) =>
        {
            var schema = new OpenApiSchema { Type = JsonSchemaType.Boolean, Default = false };
            operation.Parameters = [.. names.Select(name => new OpenApiParameter { Name = name, In = ParameterLocation.Query, Schema = schema })];
            return Task.CompletedTask;
        };

    private static async Task<IResult> List(HttpRequest request, JobStore store, JobProgress progress)
    {
        int Number(string name, int byDefault, int most)
        {
            var text = request.Query[name].ToString();
            if (text == "")
            {
                return byDefault;
            }

            return long.TryParse(text, out var number)
                ? (int)Math.Clamp(number, 0, most)
                : throw new HamException($"'{name}' must be a whole number, not '{Names.Clip(text)}'.");
        }

        try
        {
            var jobs = await store.Newest(Number("limit", ListedByDefault, MostListed), Number("skip", 0, int.MaxValue));
            return Results.Ok(await progress.AddTo(jobs));
        }
        catch (HamException exception)
        {
            return Results.Problem(exception.Message, statusCode: StatusCodes.Status400BadRequest);
        }
    }

    private static Task<IResult> Submit(HttpRequest request, Intake intake, ServerOptions options, PluginCatalog catalog) =>
        UploadForm.Answer(request, options, catalog, async form =>
        {
            var id = await intake.Submit(form, request.HttpContext.RequestAborted);
            return Results.Accepted($"/jobs/{id}", new Accepted(id));
        });

    private static Task<IResult> Check(HttpRequest request, Checker checker, ServerOptions options, PluginCatalog catalog) =>
        UploadForm.Answer(request, options, catalog, async form =>
        {
            var readsData = !UploadForm.Asks(request, UploadForm.SkipData);
            return Results.Ok(await checker.Check(form, readsData, request.HttpContext.RequestAborted));
        });

    private static Task<IResult> WriteStarter(HttpRequest request, StarterStudy starter, ServerOptions options, PluginCatalog catalog) =>
        UploadForm.Answer(request, options, catalog, async form => Results.Ok(await starter.Write(form, request.HttpContext.RequestAborted)), needsStudy: false);

    private static IResult ExampleFile(string file) => Examples.Open(file) is { } content
        ? Results.Stream(content, "text/plain; charset=utf-8")
        : Results.Problem("No example has such a file; /examples lists them.", statusCode: StatusCodes.Status404NotFound);

    private static Task<IResult> Status(string id, JobStore store, JobProgress progress) =>
        WithJob(id, store, async job => Results.Ok(await progress.AddTo(job)));

    private static Task<IResult> Cancel(string id, JobStore store, Intake intake) => WithJob(id, store, async job =>
    {
        await intake.Cancel(job);
        return await store.Find(id) is { State: "cancelled" } cancelled ? Results.Ok(cancelled) : Results.Problem("The job has already finished.", statusCode: StatusCodes.Status409Conflict);
    });

    private static Task<IResult> Delete(string id, JobStore store, Intake intake) => WithJob(id, store, async job => await intake.Delete(job)
        ? Results.NoContent()
        : Results.Problem($"The job is {job.State}; cancel it first.", statusCode: StatusCodes.Status409Conflict));

    private static async Task<IResult> CheckHealth(JobStore store, Workbench workbench, Intake intake)
    {
        await store.CountActive();
        return Results.Ok(new Health(workbench.Abandoned == 0 && !intake.CannotStore ? "ok" : "degraded"));
    }

    private static void MapOutput(WebApplication app, string name, string summary, string contentType, Func<JobFile, Func<Task<List<JobFile>>>, Task<byte[]>> make) => app
        .MapGet($"/jobs/{{id}}/{name}", (string id, JobStore store) => WithJob(id, store, async job => await store.Results(id) is { } results
            ? Results.Bytes(await make(results, () => store.Inputs(id)), contentType, contentType == "application/zip" ? $"ham-{job.Id}.zip" : null)
            : Results.Problem($"The job is {job.State}, and has no results.", statusCode: StatusCodes.Status409Conflict)))
        .WithSummary(summary).Produces<Stream>(200, contentType.Split(';')[0]).ProducesProblem(404).ProducesProblem(409);

    private static async Task<byte[]> Archive(JobFile results, Func<Task<List<JobFile>>> inputs)
    {
        var buffer = new MemoryStream();
        await using (var archive = new ZipArchive(buffer, ZipArchiveMode.Create))
        {
            var given = ArchivedInputs.Of(await inputs());
            foreach (var (path, content) in ReportFiles.Render(Parse(results)).Concat(given).Prepend(new(results.Name, results.Content)))
            {
                await using var entry = await archive.CreateEntry(path, CompressionLevel.Fastest).OpenAsync();
                await entry.WriteAsync(content);
            }
        }

        return buffer.ToArray();
    }

    private static StudyResults Parse(JobFile results) => ResultsFile.Parse(Encoding.UTF8.GetString(results.Content), results.Name);

    private static async Task<IResult> WithJob(string id, JobStore store, Func<Job, Task<IResult>> answer) =>
        await store.Find(id) is { } job ? await answer(job) : Results.Problem("There is no such job.", statusCode: StatusCodes.Status404NotFound);
}
