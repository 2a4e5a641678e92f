"""`csas demo`: the main job on the sample."""

from argparse import Namespace

from csas_gui.cli.solving import ctrl_c_held, print_savings, run_interruptibly, tell_remarks
from csas_gui.files.project_file import save_project
from csas_gui.files.safe_write import check_writable
from csas_gui.project.figures import evaluate
from csas_gui.project.sample import sample_project
from csas_gui.project.scenario import Scenario
from solver import Distance, Stop


def run(options: Namespace) -> None:
    scenario = Scenario("Optimized", Distance(), stop=Stop(options.seconds, options.steps), seed=options.seed)
    if options.save_project:
        check_writable(options.save_project)
    project = sample_project()
    print(
        f"{project.name} (synthetic): {len(project.skus):,} SKUs, {project.fitted.lines:,} earlier picks "
        f"to plan from, and the latest {project.recent.lines:,} held back as a test.",
        flush=True,
    )
    with ctrl_c_held() as pressed:
        scenario = run_interruptibly(project, scenario, pressed)
        project = project.with_scenario(scenario)
        evaluation = evaluate(project)
        tell_remarks(evaluation, scenario)
        print_savings(evaluation, [scenario])
        if options.save_project:
            save_project(project, options.save_project)
