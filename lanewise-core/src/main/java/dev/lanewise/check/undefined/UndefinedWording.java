package dev.lanewise.check.undefined;

import dev.lanewise.check.Cause;
import dev.lanewise.check.Elements;
import dev.lanewise.check.Fault;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Words the faults of undefined values, by where they come from. {@code use} says what becomes of one, at {@code origin}. */
final class UndefinedWording {
    private static final String OUT_PARAMETER =
            "an `out` parameter starts undefined, whatever the caller passes: write it on every path, or declare it `inout`";

    private UndefinedWording() {}

    static Fault variable(UndefinedOrigins.Source source, String use, Origin origin) {
        if (source.name().equals("an OpUndef")) {
            return optimisedAway(source, use, origin);
        }
        boolean passed = source.memory() != null;
        boolean variable = source.name().startsWith("`");
        String name = passed
                ? "the `out` parameter " + source.name()
                : source.name().startsWith("`%") ? "the unnamed variable " + source.name() : source.name();
        Finding finding = Finding.error(
                        Kind.UNINITIALIZED,
                        origin.location(),
                        "a value from " + name + (variable ? ", which was never written, " : ", which is undefined, ")
                                + use)
                .withHelp(
                        passed
                                ? OUT_PARAMETER
                                : name.contains("`return`")
                                        ? "return a value on every path"
                                        : "give it a value on every path that leads here");
        return at(finding, origin)
                .withRelated(
                        source.origin(),
                        name
                                + (passed
                                        ? " starts undefined in this function"
                                        : variable ? " starts undefined in this scope" : " arises here"));
    }

    /** An optimiser leaves an OpUndef for what was never written, with no name and often with no line. */
    private static Fault optimisedAway(UndefinedOrigins.Source source, String use, Origin origin) {
        Finding finding = Finding.error(
                        Kind.UNINITIALIZED,
                        origin.location(),
                        "a value that was never written (the compiler has left an OpUndef) " + use)
                .withHelp(
                        "look for a variable or an `out` parameter that is not written on every path, or a missing `return`");
        boolean lineless =
                source.origin().location().line() == 0 && origin.location().line() != 0;
        return lineless
                ? at(finding, origin)
                : at(finding, origin).withRelated(source.origin(), "the value arises here");
    }

    static Fault element(
            UndefinedOrigins origins, UndefinedOrigins.Source source, int word, String use, Origin origin) {
        Memory memory = Objects.requireNonNull(source.memory());
        String element = "`" + (source.span() == 0 ? memory.name() : Elements.name(memory, 0, 4L * word)) + "`";
        Finding finding = Finding.error(
                        Kind.UNINITIALIZED,
                        origin.location(),
                        "a value from " + element + ", which was never initialised, " + use)
                .withHelp(
                        memory.perWorkgroup()
                                ? "shared memory starts undefined: write every element that is read, then call barrier()"
                                : memory.parameter() ? OUT_PARAMETER : "write every element before it is read");
        Fault fault = at(finding, origin);
        Set<Origin> places = new HashSet<>(List.of(Cause.key(origin)));
        if (places.add(Cause.key(source.origin()))) {
            fault = fault.withRelated(source.origin(), element + " is read here");
        }
        for (UndefinedOrigins.Write write : origins.firstWrites(memory)) {
            if (!places.contains(Cause.key(write.origin()))) {
                String effect = write.update()
                        ? "this atomic only changes what `" + memory.name() + "` already holds"
                        : "this writes `" + memory.name() + "`, but has not given " + element + " a value by then";
                fault = fault.withRelated(write.origin(), effect);
            }
        }
        return fault;
    }

    private static Fault at(Finding finding, Origin origin) {
        return new Fault(finding, List.of()).at(origin);
    }

    /** For the result of an operation that read {@code lane} of a subgroup of {@code size}, or the texel that is {@code missed}. */
    static Fault operation(Kind kind, UndefinedOrigins.Source source, int lane, int size, String missed) {
        String message = switch (source.sort()) {
            case TEXEL -> "this reads " + missed + ", which gives an undefined value";
            case HELPER_LOAD ->
                "a helper invocation reads outside the buffer here, and the value reaches another invocation";
            case HELPER_ATOMIC ->
                "this atomic gives a helper invocation an undefined result, which reaches another invocation";
            case HELPER_LANE ->
                source.name() + " reads lane " + lane + ", a helper invocation, and a GPU may treat those as inactive";
            case DERIVATIVE ->
                (source.name().isEmpty() ? "the implicit level of detail" : source.name())
                        + " is undefined here: part of the quad has been discarded, has returned or has branched elsewhere";
            default ->
                source.name() + " reads " + (lane == source.span() ? "a lane" : "lane " + lane)
                        + (lane >= size
                                ? " outside the subgroup of " + size
                                : ", which is inactive or holds no invocation");
        };
        String help = switch (source.sort()) {
            case TEXEL -> "clamp or test the coordinates first; only robustImageAccess makes the value zero";
            case HELPER_LOAD -> "clamp the index: helpers lie outside the primitive, and so may their inputs";
            case HELPER_ATOMIC ->
                "let a lane that is not a helper do the atomic: test gl_HelperInvocation before electing one";
            case DERIVATIVE ->
                "take derivatives before the branch or discard, and sample with textureGrad or textureLod; or use demote for discard";
            default ->
                "read only lanes that are known to be active (see subgroupBallot), or use subgroupBroadcastFirst";
        };
        return at(Finding.error(kind, source.origin().location(), message).withHelp(help), source.origin());
    }
}
