package dev.lanewise.rules;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInGlobalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationIndex;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInWorkgroupId;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.rules.BuiltInAccesses.Access;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.Huawei;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks every built-in of a module against its row of the table. */
public final class BuiltInRules {
    /** The most built-in variables and members in one module. */
    public static final int MAX_DECLARATIONS = 10_000;

    /** The most entry points in one module. */
    public static final int MAX_ENTRY_POINTS = 1000;

    /** One declaration's breach of one rule, and the entry points in which it is the same. */
    private record Breach(Use first, Rule.Row row, Rule rule, String problem, List<String> entryPoints) {}

    private final SpirvModule module;
    private final Map<Integer, Rule.Row> rows = new HashMap<>();
    private final Map<String, Breach> breaches = new LinkedHashMap<>();

    private BuiltInRules(SpirvModule module) {
        this.module = module;
    }

    /**
     * Returns a finding, with its VUID, for each rule that a built-in breaks.
     *
     * @throws LanewiseException if the module is too malformed to follow its built-ins, or past a limit
     */
    public static List<Finding> check(SpirvModule module) {
        List<Declaration> declarations = Declaration.findAll(module);
        if (declarations.size() > MAX_DECLARATIONS || module.entryPoints().size() > MAX_ENTRY_POINTS) {
            throw LanewiseException.input(
                    Location.of(module.file()),
                    "the module is over the limit of " + MAX_DECLARATIONS + " built-ins or " + MAX_ENTRY_POINTS
                            + " entry points");
        }
        BuiltInRules rules = new BuiltInRules(module);
        rules.apply(declarations);
        List<Finding> findings = new ArrayList<>();
        for (Breach breach : rules.breaches.values()) {
            findings.add(rules.finding(breach));
        }
        return findings;
    }

    /** Returns the address of a rule in the specification. */
    public static String link(String vuid) {
        String page = vuid.contains("Spirv-") ? "appendices/spirvenv" : "chapters/interfaces";
        return "https://docs.vulkan.org/spec/latest/" + page + ".html#" + vuid;
    }

    private void apply(List<Declaration> declarations) {
        BuiltInAccesses accesses = new BuiltInAccesses(module, declarations);
        boolean[] used = new boolean[declarations.size()];
        for (EntryPoint entryPoint : module.entryPoints()) {
            Map<Integer, List<Access>> reached = accesses.of(entryPoint);
            Set<Integer> listed = new HashSet<>(entryPoint.interfaceIds());
            Map<Integer, Declaration> seen = new HashMap<>();
            for (int n = 0; n < used.length; n++) {
                Declaration declaration = declarations.get(n);
                int object = declaration.object().resultId();
                if (listed.contains(object) || reached.containsKey(object)) {
                    used[n] = true;
                    Declaration twin = seen.putIfAbsent(declaration.builtIn(), declaration);
                    judge(n, new Use(module, declaration, entryPoint, reached.getOrDefault(object, List.of()), twin));
                }
            }
        }
        for (int n = 0; n < used.length; n++) {
            if (!used[n]) {
                judge(n, new Use(module, declarations.get(n), null, List.of(), null));
            }
        }
    }

    private void judge(int index, Use use) {
        int builtIn = use.declaration().builtIn();
        Rule.Row row = rows.containsKey(builtIn) ? rows.get(builtIn) : BuiltInTable.row(builtIn, module.extensions());
        if (row == null) {
            return;
        }
        rows.put(builtIn, row);
        Use judged = use;
        for (Rule rule : row.rules()) {
            String problem = rule.appliesTo(judged.model()) ? rule.requirement().violation(judged) : null;
            if (problem == null) {
                continue;
            }
            Breach breach = breaches.computeIfAbsent(
                    index + " " + rule.number() + problem, _ -> new Breach(use, row, rule, problem, new ArrayList<>()));
            EntryPoint entryPoint = use.entryPoint();
            if (entryPoint != null) {
                breach.entryPoints.add("`" + entryPoint.name() + "`");
            }
            if (rule.requirement() instanceof Requirement.Models) {
                // What this stage would make of a built-in that it lacks is moot: the rules for all stages remain.
                judged = new Use(module, use.declaration(), null, List.of(), null);
            }
        }
    }

    private Finding finding(Breach breach) {
        Use use = breach.first;
        Declaration declaration = use.declaration();
        String vuid = breach.row.vuid(declaration.builtIn(), breach.rule);
        StringBuilder message = new StringBuilder(declaration.name(module))
                .append(" (built-in ")
                .append(breach.row.name(declaration.builtIn()));
        if (!breach.entryPoints.isEmpty()) {
            message.append(breach.entryPoints.size() == 1 ? ", entry point " : ", entry points ")
                    .append(String.join(", ", breach.entryPoints));
        }
        message.append(") ").append(breach.problem);
        boolean disputed = breach.rule.requirement() instanceof Requirement.Models
                && use.model() == Huawei.EXECUTION_MODEL_CLUSTER_CULLING
                && identifiesInvocation(declaration.builtIn());
        if (disputed) {
            message.append(". The specification conflicts with itself: it gives cluster culling shaders such")
                    .append(" identifiers, while ")
                    .append(vuid)
                    .append(" leaves the stage out");
        }
        SpirvInstruction culprit = breach.rule.requirement().culprit(use);
        Location location = locate(use, culprit);
        if (location.line() == 0) {
            message.append("; at ").append(culprit == null ? declaration.object() : culprit);
        }
        Finding finding = Finding.of(
                        Kind.INVALID, disputed ? Severity.WARNING : Severity.ERROR, location, message.toString())
                .withRule(vuid)
                .withHelp("see " + link(vuid));
        Location declared = module.location(declaration.object());
        return declared.line() == 0 || declared.equals(location)
                ? finding
                : finding.withRelated(declared, "declared here");
    }

    /** Compilers seldom give a built-in's declaration a line, so its first use stands in for it. */
    private Location locate(Use use, @Nullable SpirvInstruction culprit) {
        Location location = module.location(culprit == null ? use.declaration().object() : culprit);
        for (Access access : use.accesses()) {
            location = location.line() == 0 ? module.location(access.instruction()) : location;
        }
        return location.line() == 0 ? module.location(use.declaration().object()) : location;
    }

    private static boolean identifiesInvocation(int builtIn) {
        return builtIn == SpvBuiltInLocalInvocationId
                || builtIn == SpvBuiltInLocalInvocationIndex
                || builtIn == SpvBuiltInGlobalInvocationId
                || builtIn == SpvBuiltInWorkgroupId;
    }
}
