import java.io.File;
import java.util.HashSet;
import java.util.Set;
import java.util.StringJoiner;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/**
 * Classifies a file with the ELK in robot.jar. Prints the seconds that ELK took once the file was
 * parsed, and then each group of equivalent classes on a line.
 */
final class Elk {
  private Elk() {}

  public static void main(String[] arguments) throws OWLOntologyCreationException {
    OWLOntology ontology =
        OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new File(arguments[0]));
    long start = System.nanoTime();
    OWLReasoner reasoner = new ElkReasonerFactory().createReasoner(ontology);
    reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
    System.out.println("seconds " + (System.nanoTime() - start) / 1e9);

    Set<OWLClass> seen = new HashSet<>();
    for (OWLClass one : ontology.getClassesInSignature()) {
      Set<OWLClass> group = reasoner.getEquivalentClasses(one).getEntities();
      if (group.size() > 1 && seen.addAll(group)) {
        StringJoiner line = new StringJoiner(" ", "group ", "");
        group.forEach(member -> line.add(member.getIRI().toString()));
        System.out.println(line);
      }
    }
    reasoner.dispose();
  }
}
