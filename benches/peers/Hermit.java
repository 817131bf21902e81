import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.stream.Collectors;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/**
 * Classifies each file that standard input names with the HermiT in robot.jar, and answers on one
 * line: "inconsistent", "failed", or the unsatisfiable classes and then each group of equivalent
 * ones, with a bar before each group. The argument is the milliseconds that one file may take.
 */
final class Hermit {
  private Hermit() {}

  public static void main(String[] arguments) throws IOException {
    BufferedReader paths = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    Timer timer = new Timer(true);
    for (String path = paths.readLine(); path != null; path = paths.readLine()) {
      try {
        System.out.println(classify(new File(path), timer, Long.parseLong(arguments[0])));
      } catch (OWLOntologyCreationException | RuntimeException | StackOverflowError failure) {
        System.out.println("failed");
      }
    }
  }

  private static String classify(File file, Timer timer, long milliseconds) throws OWLOntologyCreationException {
    OWLOntology ontology = OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(file);
    OWLReasoner reasoner = new ReasonerFactory().createReasoner(ontology);
    TimerTask alarm =
        new TimerTask() {
          @Override
          public void run() {
            reasoner.interrupt();
          }
        };
    timer.schedule(alarm, milliseconds, 20);
    try {
      if (!reasoner.isConsistent()) {
        return "inconsistent";
      }
      reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
      StringBuilder line = new StringBuilder(names(reasoner.getUnsatisfiableClasses().getEntities()));
      for (OWLClass one : ontology.getClassesInSignature()) {
        if (reasoner.isSatisfiable(one)) {
          line.append('|').append(names(reasoner.getEquivalentClasses(one).getEntities()));
        }
      }
      return line.toString();
    } finally {
      alarm.cancel();
      reasoner.dispose();
    }
  }

  private static String names(Set<OWLClass> classes) {
    return classes.stream()
        .filter(one -> !one.isBuiltIn())
        .map(one -> one.getIRI().toString())
        .collect(Collectors.joining(" "));
  }
}
