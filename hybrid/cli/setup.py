"""`hybrid setup`"""

import click


@click.command("setup")
def command() -> None:
    """Get Prolog working, or say exactly what is missing.

    Uses the system's SWI-Prolog if it is 9.1.19 or newer. On x86-64 Linux and on Debian it
    otherwise fetches a private one into Python's environment. It needs no root, changes no system
    package, and is safe to rerun.

    \b
    Example:
      hybrid setup
    """
    from hybrid.engines.install import install

    version = install(lambda step: click.echo(step, err=True))
    click.echo(f"Ready: SWI-Prolog {version} answered a query through Janus.")
