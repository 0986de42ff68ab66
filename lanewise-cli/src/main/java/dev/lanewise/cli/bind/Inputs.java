package dev.lanewise.cli.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The texts of the options that give a shader its data, each in the order given. */
public record Inputs(List<String> buffers, List<String> images, List<String> pushes, List<String> uniforms) {
    public static final Inputs NONE = new Inputs(List.of(), List.of(), List.of(), List.of());

    /** Returns these, followed by others. */
    public Inputs and(Inputs more) {
        return new Inputs(
                joined(buffers, more.buffers),
                joined(images, more.images),
                joined(pushes, more.pushes),
                joined(uniforms, more.uniforms));
    }

    private static List<String> joined(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    /** Returns the words of a command line that gives these. */
    public List<String> arguments() {
        List<String> words = new ArrayList<>();
        buffers.forEach(text -> words.addAll(List.of("--buffer", text)));
        images.forEach(text -> words.addAll(List.of("--image", text)));
        pushes.forEach(text -> words.addAll(List.of("--push", text)));
        uniforms.forEach(text -> words.addAll(List.of("--uniform", text)));
        return words;
    }
}
