using Ham.Host;

using var profile = StartupProfile.Start(args);
PipeEncoding.UseUtf8();
return HamCommandLine.Run(args, new Invocation());
