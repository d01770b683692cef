using Ripen.Studies;

if (args is [string name, string folder] && DriftStudy.All.FirstOrDefault(each => each.Name == name).Run is { } check)
{
    check(PastTrial.ReadAll(folder));
    return 0;
}
int replicates = 0;
if (args.Length is 1 or 2 && Study.All.FirstOrDefault(each => each.Name == args[0]) is { } study
    && (args.Length == 1 || (int.TryParse(args[1], out replicates) && replicates > 0)))
{
    study.Run(replicates > 0 ? replicates : study.Replicates);
    return 0;
}
Console.Error.WriteLine("Usage: dotnet run -c Release --project bench/Ripen.Studies STUDY [REPLICATES]");
foreach (Study each in Study.All)
    Console.Error.WriteLine($"  {each.Name,-20}{each.Question}");
Console.Error.WriteLine("Or, with a folder of real trials: STUDY FOLDER");
foreach ((string each, string question, _) in DriftStudy.All)
    Console.Error.WriteLine($"  {each,-20}{question}");
return 2;
