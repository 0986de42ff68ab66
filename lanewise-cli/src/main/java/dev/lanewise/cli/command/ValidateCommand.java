package dev.lanewise.cli.command;

import dev.lanewise.cli.option.FeatureOptions;
import dev.lanewise.cli.option.InputFiles;
import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.compiler.ValidationOptions;
import dev.lanewise.compiler.Validator;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code validate} command. */
@Command(description = "Apply the static rules of Vulkan and SPIR-V to shaders.", footer = """

        Examples:
          lanewise validate blur.comp
          lanewise validate build/shaders --scalar-block-layout --format json""")
public final class ValidateCommand implements Subcommand {
    @Parameters(arity = "1..*", paramLabel = "PATH", description = "Shaders, or folders of them.")
    public List<String> paths = new ArrayList<>();

    @Mixin
    public SourceOptions source = new SourceOptions();

    @Mixin
    public FeatureOptions features = new FeatureOptions();

    @Override
    public void execute(Report report) {
        ShaderOptions compilation = source.options();
        ValidationOptions validation = features.options(source.targetEnv);
        InputFiles.SHADERS.each(
                paths,
                report,
                file -> Result.of(file, Validator.validate(ShaderLoader.load(Path.of(file), compilation), validation)));
    }
}
