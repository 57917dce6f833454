using Mono.Cecil;

namespace Hearthflex.Tests.Design;

/// <summary>What a project's assembly refers to, read from its metadata without running it.</summary>
internal sealed class CompiledProject(string name)
{
    private readonly ModuleDefinition _module =
        ModuleDefinition.ReadModule(
            Path.Combine(AppContext.BaseDirectory, $"{name}.dll"), new ReaderParameters { InMemory = true });

    public IEnumerable<string> Assemblies => _module.AssemblyReferences.Select(assembly => assembly.Name);

    public IEnumerable<TypeDefinition> PublicTypes => _module.Types.Where(type => type.IsPublic);

    /// <summary>Each type, with the full name of everything that it declares, derives from or touches in its code.</summary>
    public IEnumerable<(string User, string Used)> Uses =>
        _module.GetTypes().SelectMany(type => UsedBy(type).Select(used => (type.FullName, used.FullName)));

    /// <summary>The string literals in each type's code, which include a Razor component's markup.</summary>
    public IEnumerable<(string User, string Text)> Literals =>
        from type in _module.GetTypes()
        from method in type.Methods.Where(method => method.HasBody)
        from text in method.Body.Instructions.Select(instruction => instruction.Operand).OfType<string>()
        select (type.FullName, text);

    private static List<MemberReference> UsedBy(TypeDefinition type)
    {
        var code = type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions);
        object?[] used =
        [
            type.BaseType,
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. type.CustomAttributes.Select(attribute => attribute.AttributeType),
            .. type.Fields,
            .. type.Methods,
            .. code.Select(instruction => instruction.Operand),
        ];
        return [.. used.OfType<MemberReference>()];
    }
}
