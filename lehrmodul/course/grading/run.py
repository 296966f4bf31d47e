"""Grading a class: whatever is new or changed, in parallel, and safe to kill at any moment.

Only the supervision of workers runs in threads. A submission's result file is written last, so
one that has it is complete.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field, replace

from lehrmodul._errors import InputError, SetupError
from lehrmodul._language import printable
from lehrmodul.course.grading.fitting import fitted
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.gradebook import Gradebook
from lehrmodul.course.grading.intake.assignment import Asked
from lehrmodul.course.grading.intake.choice import choose
from lehrmodul.course.grading.intake.renamed import Forerunners
from lehrmodul.course.grading.intake.students import Intake, Student
from lehrmodul.course.grading.marking_copy import marking_copy
from lehrmodul.course.grading.storage import is_out_of_room, write_file
from lehrmodul.submission.candidate import Candidate
from lehrmodul.submission.execution.job import Job, Limits
from lehrmodul.submission.execution.runner import Execution, Runner
from lehrmodul.submission.files import File
from lehrmodul.submission.notes import Note, UngradableError
from lehrmodul.submission.planning import make_job
from lehrmodul.submission.results import Result
from lehrmodul.submission.scoring import score
from lehrmodul.tasks.catalogue import load_sheet, sheets
from lehrmodul.tasks.seeds import grading_seed

# Their cause lies with the grader's installation, which may have been mended since.
_WORTH_ANOTHER_RUN = ("checker-failed", "missing-package", "newer-package")
_EXCHANGE_SECRET = "submission_secret.txt"


@dataclass(frozen=True)
class Options:
    jobs: int
    secret: str
    asked: Asked
    limits: Limits = field(default_factory=Limits)
    regrade: bool = False


@dataclass
class Tally:
    graded: int = 0
    unchanged: int = 0
    ungradable: int = 0
    renamed: list[tuple[str, str]] = field(default_factory=list)
    not_counted: set[str] = field(default_factory=set)  # sheets


@dataclass(frozen=True)
class _Started:
    student: Student
    candidate: Candidate
    job: Job
    earlier: Result | None


class ClassRun:
    def __init__(
        self,
        folder: GradedFolder,
        gradebook: Gradebook,
        forerunners: Forerunners,
        start: Callable[[], Runner],
        options: Options,
    ) -> None:
        """``start`` is called once, and only if there is a notebook to run."""
        self._folder, self._gradebook, self._forerunners = folder, gradebook, forerunners
        self._start, self._options = start, options
        self._runner: Runner | None = None
        self._tally = Tally()
        self._running: dict[Future[Execution], _Started] = {}

    def grade(self, intake: Intake, progress: Callable[[int], object]) -> Tally:
        """``progress`` is given the number of students who are done."""

        def collect(leave: int, begun: int) -> None:
            while len(self._running) > leave:
                # On Windows, Ctrl+C does not end a wait without a timeout.
                for future in wait(self._running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                    self._finish(future, self._running.pop(future))
            progress(begun - len({started.student for started in self._running.values()}))

        self._folder.update(runs=self._folder.settings.runs + 1)
        with ThreadPoolExecutor(self._options.jobs) as pool:
            try:
                for begun, (student, files) in enumerate(intake.students.items(), start=1):
                    for started in self._jobs(student, files):
                        self._runner = self._runner or self._start()
                        self._running[pool.submit(self._runner.run, started.job)] = started
                    # Reading only a little ahead keeps the memory flat.
                    collect(2 * self._options.jobs, begun)
                while self._running:
                    collect(len(self._running) - 1, len(intake.students))
            except BaseException:
                if self._runner:
                    self._runner.cancel()
                pool.shutdown(cancel_futures=True)
                raise
        return self._tally

    def _jobs(self, student: Student, files: list[File]) -> Iterator[_Started]:
        candidates, problems = self._choose(student, files)
        sheet = self._options.asked.of(student)
        self._keep_for_exchange(student, files)
        self._folder.forget_unplaced(student.label)
        if not candidates and problems:
            earlier = self._forerunners.find(student, sheet, None)
            self._record_failure(student, sheet, earlier, problems)
        for candidate in candidates:
            candidate.notes += problems
            earlier = self._forerunners.find(student, candidate.work.identity.sheet, candidate)
            if earlier and student.platform and earlier.in_place_of == candidate.digest:
                self._tally.unchanged += 1
            elif earlier and self._still_holds(earlier, candidate):
                self._tally.unchanged += 1
                result = replace(earlier, file=str(candidate.file), file_notes=candidate.notes)
                self._folder.save(self._signed(result, student, earlier))
            else:
                if earlier and candidate.digest in set(earlier.former) - {earlier.digest}:
                    candidate.notes.append(Note("seen-before"))
                seed = grading_seed(self._options.secret, _stored_as(student, earlier))
                job = make_job(candidate, self._options.limits, seed)
                yield _Started(student, candidate, job, earlier)

    def _choose(self, student: Student, files: list[File]) -> tuple[list[Candidate], list[Note]]:
        """The notebooks that count, and the remarks on the upload as a whole."""
        try:
            found, problems = choose(files)
        except Exception as error:  # no file, however odd, may stop the others
            return [], [_internal(error)]
        problems += [Note("unknown-sheet", str(c.file)) for c in found if not _is_set(c)]
        found, asked = list(filter(_is_set, found)), self._options.asked
        counted, left_over = {}, 0
        for candidate in found:
            sheet = candidate.work.identity.sheet
            stored = self._folder.load(student.label, sheet)
            is_copy = stored is not None and stored.digest == candidate.digest
            would_replace = bool(stored and stored.tasks) and not is_copy
            if asked.counts(student, sheet, would_replace=would_replace):
                counted[sheet] = candidate
            elif is_copy and asked.is_named and not student.platform:
                left_over += 1  # from an earlier use of the instructor's folder for late work
            # A copy of what has been graded, beside the sheet that is due, needs no remark.
            elif len(found) == 1 or (candidate.work.attempted and not is_copy):
                problems.append(Note("not-counted", str(candidate.file), sheet))
                self._tally.not_counted.add(sheet)
        if found and left_over == len(found):
            return [], []
        if found and not counted:
            problems.insert(0, Note("wrong-sheet", what=asked.of(student)))
        elif counted and counted.keys() <= asked.ahead:
            problems.append(Note("other-sheet", what=asked.main))
        problems += [Note("marked-late")] if student.is_late else []
        return list(counted.values()), problems

    def _still_holds(self, earlier: Result, candidate: Candidate) -> bool:
        limits = self._options.limits
        sheet, had = load_sheet(earlier.sheet), earlier.stated or candidate.work.identity.plan
        tasks = [
            (name, points)
            for name, points in sheet.plan.items()
            if name in had and name not in earlier.outdated
        ]
        return (
            not self._options.regrade
            and earlier.digest == candidate.digest
            and earlier.own_digest == sheet.own_digest
            and not any(note.code in _WORTH_ANOTHER_RUN for note in earlier.notes)
            and earlier.limits in ([], [limits.seconds, limits.megabytes])
            and [(task.name, task.max_points) for task in earlier.tasks] == tasks
        )

    def _finish(self, future: Future[Execution], started: _Started) -> None:
        student, candidate, earlier = started.student, started.candidate, started.earlier
        sheet, stored_as = started.job.sheet, _stored_as(student, earlier)
        try:
            result = fitted(score(candidate, started.job, future.result(), stored_as))
            copy = marking_copy(candidate.work, result)
        except Exception as error:
            if isinstance(error, InputError | SetupError) or is_out_of_room(error):
                raise  # not the submission's fault
            note = error.note if isinstance(error, UngradableError) else _internal(error)
            self._record_failure(student, sheet, earlier, [note], started.job.lang)
            return
        result = self._signed(result, student, earlier)
        write_file(self._folder.path("submitted", stored_as, sheet, ".ipynb"), candidate.content)
        write_file(self._folder.path("autograded", stored_as, sheet, ".ipynb"), copy)
        self._gradebook.record(result, earlier)
        self._folder.save(result)
        self._tally.graded += 1

    def _record_failure(
        self,
        student: Student,
        sheet: str,
        earlier: Result | None,
        problems: list[Note],
        lang: str = "",
    ) -> None:
        self._tally.ungradable += 1
        if earlier and (earlier.tasks or earlier.set_aside):
            result = replace(earlier, file_notes=[Note("kept-earlier"), *problems])
        else:
            result = Result(_stored_as(student, earlier), sheet, lang=lang, file_notes=problems)
        self._folder.save(self._signed(result, student, earlier))

    def _signed(self, result: Result, student: Student, earlier: Result | None) -> Result:
        """With what the platform now says about its author."""
        if earlier and earlier.label != student.label:
            self._tally.renamed.append((earlier.label, student.label))
        result = replace(result, arrival=self._folder.settings.runs)
        if earlier and earlier.digest == result.digest:  # format 1 has 0, and counts as run 1
            result = replace(result, arrival=earlier.arrival or 1, former=earlier.former)
        elif earlier:
            result = replace(result, former=[*earlier.former, earlier.digest])
        if earlier and not student.platform:  # a folder named like a platform's, as for late work
            own = ("participant", "members", "is_group", "timestamp")
            result = replace(result, **{name: getattr(earlier, name) for name in own})
            if (earlier.participant or earlier.members) and earlier.digest != result.digest:
                return replace(result, in_place_of=earlier.in_place_of or earlier.digest)
            return replace(result, in_place_of=earlier.in_place_of)
        return replace(
            result,
            participant=student.participant,
            renamed=student.label if student.label != result.student else "",
            members=list(student.members),
            is_group=student.is_group,
            timestamp=student.timestamp,
        )

    def _keep_for_exchange(self, student: Student, files: list[File]) -> None:
        """``nbgrader release_feedback`` needs these two files beside the feedback."""
        if student.timestamp:
            place = self._folder.path("submitted", student.label, student.sheet, "").parent
            write_file(place / "timestamp.txt", student.timestamp)
            for file in (file for file in files if file.name == _EXCHANGE_SECRET):
                with suppress(UngradableError):
                    write_file(place / _EXCHANGE_SECRET, file.read(first=1000))


def _is_set(candidate: Candidate) -> bool:
    return candidate.work.identity.sheet in sheets()


def _stored_as(student: Student, earlier: Result | None) -> str:
    return earlier.student if earlier else student.label


def _internal(error: Exception) -> Note:
    return Note("internal", what=printable(f"{type(error).__name__}: {error}", 200))
