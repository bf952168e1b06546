package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.DocTrees;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;

/** Doclint's own check would also demand a tag for every parameter and result. */
class JavadocTest {
    private final List<String> bare = new ArrayList<>();

    private static List<Path> exportedSources() throws IOException {
        List<Path> sources = new ArrayList<>();
        for (Path module : Project.files("", "module-info.java")) {
            for (var export : Pattern.compile("exports ([\\w.]+);")
                    .matcher(Files.readString(module))
                    .results()
                    .toList()) {
                try (Stream<Path> files =
                        Files.list(module.resolveSibling(export.group(1).replace('.', '/')))) {
                    files.filter(Files::isRegularFile).forEach(sources::add);
                }
            }
        }
        return sources;
    }

    @Test
    void everythingExportedIsDocumented() throws IOException {
        List<Path> sources = exportedSources();
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
            JavacTask task = (JavacTask)
                    compiler.getTask(null, files, null, null, null, files.getJavaFileObjectsFromPaths(sources));
            for (CompilationUnitTree unit : task.parse()) {
                for (Tree type : unit.getTypeDecls()) {
                    visit(DocTrees.instance(task), new TreePath(new TreePath(unit), type), "");
                }
            }
        }
        assertThat(sources).hasSizeGreaterThan(100);
        assertThat(bare).isEmpty();
    }

    private void visit(DocTrees docs, TreePath path, String owner) {
        Tree.Kind within = path.getParentPath().getLeaf().getKind();
        String name = switch (path.getLeaf()) {
            case ClassTree type
            when isExported(type.getModifiers(), within) -> type.getSimpleName().toString();
            case MethodTree method
            when isExported(method.getModifiers(), within) -> method.getName().toString();
            // The name of a constant such as S16LE can say it all.
            case VariableTree field
            when isExported(field.getModifiers(), within)
                    && !(within == Tree.Kind.ENUM && field.getInitializer() instanceof NewClassTree) ->
                field.getName().toString();
            default -> null;
        };
        if (name != null && docs.getDocComment(path) == null) {
            bare.add(owner + name);
        }
        if (name != null && path.getLeaf() instanceof ClassTree type) {
            type.getMembers().forEach(member -> visit(docs, new TreePath(path, member), owner + name + "."));
        }
    }

    /** An override inherits its text. */
    private static boolean isExported(ModifiersTree modifiers, Tree.Kind within) {
        Set<Modifier> flags = modifiers.getFlags();
        boolean visible = flags.contains(Modifier.PUBLIC)
                || flags.contains(Modifier.PROTECTED)
                || (within == Tree.Kind.INTERFACE && !flags.contains(Modifier.PRIVATE));
        return visible && !modifiers.getAnnotations().toString().contains("@Override");
    }
}
