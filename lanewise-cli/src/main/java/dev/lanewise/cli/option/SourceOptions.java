package dev.lanewise.cli.option;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to compile and specialise a shader file. */
public final class SourceOptions {
    @Option(
            names = "--stage",
            paramLabel = "STAGE",
            description = "comp, frag, vert, task or mesh, where the file's name does not tell.")
    public @Nullable String stage;

    @Option(names = "--entry", paramLabel = "NAME", description = "The entry point, where there are several.")
    public @Nullable String entry;

    @Option(names = "-D", paramLabel = "NAME[=VALUE]", description = "Define a preprocessor macro.")
    public List<String> defines = new ArrayList<>();

    @Option(names = "-I", paramLabel = "FOLDER", description = "Look for #include files here too.")
    public List<String> includeFolders = new ArrayList<>();

    @Option(
            names = "--target-env",
            paramLabel = "ENV",
            description = "Such as vulkan1.2 or spv1.6 (default: the lowest version that works).")
    public @Nullable String targetEnv;

    @Option(names = "--spec", paramLabel = "ID|NAME=VALUE", description = "Set a specialization constant.")
    public Map<String, String> specialization = new LinkedHashMap<>();
}
