"""Dresses Qt's own widgets in a theme."""

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.icons import icon_file
from csas_gui.ui.kit.theme import Theme, active, mix


def apply_theme(theme: Theme) -> None:
    active.theme = theme
    application = QApplication.instance()
    if isinstance(application, QApplication):
        if not application.styleSheet():
            application.setStyle("Fusion")
        application.setPalette(_palette(theme))
        sheet = _style_sheet(theme, application.font().pointSizeF())
        application.setStyleSheet(sheet + _indicators(theme) if theme.dark else sheet)
    active.changed.emit()


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.surface), QColor(theme.window))
    texts = role.WindowText, role.Text, role.ButtonText
    colours = {
        **dict.fromkeys((*texts, role.ToolTipText), theme.text),
        **dict.fromkeys((role.Base, role.Button, role.ToolTipBase), theme.surface),
        **dict.fromkeys((role.Highlight, role.Link, role.Accent), theme.accent),
        role.AlternateBase: theme.window,
        role.Mid: theme.border,
        role.HighlightedText: theme.on_accent,
        role.PlaceholderText: theme.muted,
    }
    for part, colour in colours.items():
        palette.setColor(part, QColor(colour))
    for part in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, part, mix(theme.muted, theme.window, 0.35))
    return palette


def _indicators(theme: Theme) -> str:
    """Fusion draws check boxes, radio buttons and the overflow arrow darker than a dark window shows."""
    return f"""
    QCheckBox::indicator, QRadioButton::indicator, QAbstractItemView::indicator {{
        width: 12px; height: 12px; border: 1px solid {theme.muted}; border-radius: 3px;
    }}
    QRadioButton::indicator {{ border-radius: 7px; }}
    QCheckBox::indicator:checked, QRadioButton::indicator:checked, QAbstractItemView::indicator:checked {{
        background: {theme.accent}; border-color: {theme.accent};
        image: url("{icon_file("check").as_posix()}");
    }}
    QCheckBox::indicator:focus, QRadioButton::indicator:focus {{ border-color: {theme.text}; }}
    QCheckBox::indicator:disabled, QRadioButton::indicator:disabled {{ border-color: {theme.border}; }}
    QCheckBox::indicator:checked:disabled, QRadioButton::indicator:checked:disabled {{
        background: {theme.muted};
    }}
    QToolButton#qt_toolbar_ext_button {{
        qproperty-iconSize: 0px; image: url("{icon_file("overflow-dark").as_posix()}");
    }}
    """


def _style_sheet(theme: Theme, points: float) -> str:
    line = f"1px solid {theme.border}"
    hover = mix(theme.surface, theme.text, 0.08).name()
    handle = mix(theme.border, theme.muted, 0.3).name()
    disabled = mix(theme.muted, theme.window, 0.35).name()
    tiny, small, medium, radius = (
        f"{px}px" for px in (spacing.TINY, spacing.SMALL, spacing.MEDIUM, spacing.RADIUS)
    )
    return f"""
    QLabel[role="muted"] {{ color: {theme.muted}; }}
    QLabel[role="good"] {{ color: {theme.good}; }}
    QLabel[role="caution"] {{ color: {theme.caution}; }}
    QLabel[role="bad"] {{ color: {theme.bad}; }}
    QLabel[role="heading"] {{ font-weight: 600; }}
    QLabel[role="figure"] {{ font-size: {points * 1.55:.1f}pt; font-weight: 600; }}
    QLabel[role="title"] {{ font-size: {points * 2.2:.1f}pt; font-weight: 600; }}
    QLabel[tone="good"] {{ color: {theme.good}; }}
    QLabel[tone="bad"] {{ color: {theme.bad}; }}
    QLabel[tone="muted"] {{ color: {theme.muted}; }}
    QFrame[role="card"] {{ background: {theme.surface}; border: {line}; border-radius: {radius}; }}
    QFrame[role="bar"] {{ background: {theme.surface}; border-bottom: {line}; }}
    QFrame[role="panel"] {{ background: {theme.surface}; }}
    QScrollArea {{ background: transparent; border: 0; }}
    QScrollArea > QWidget > QWidget[role="scrolled"], QWidget[role="viewport"] {{ background: transparent; }}

    QPushButton {{
        background: {theme.surface}; border: {line}; border-radius: {radius}; padding: 5px {medium};
    }}
    QPushButton:hover {{ background: {hover}; }}
    QPushButton:pressed, QPushButton:checked {{ background: {theme.selection}; }}
    QPushButton:focus, QToolButton:focus {{ border: 1px solid {theme.accent}; outline: 0; }}
    QPushButton[role="primary"], QPushButton:default {{
        background: {theme.accent}; border-color: {theme.accent}; color: {theme.on_accent};
    }}
    QPushButton[role="primary"]:hover, QPushButton:default:hover {{
        background: {mix(theme.accent, theme.text, 0.2).name()};
    }}
    QPushButton[role="primary"]:focus, QPushButton:default:focus {{
        border: 2px solid {theme.text}; padding: 4px {spacing.MEDIUM - 1}px;
    }}
    QPushButton:disabled, QPushButton[role="primary"]:disabled, QPushButton:default:disabled {{
        background: {theme.window}; border-color: {theme.border}; color: {disabled};
    }}
    QToolButton {{ border: 1px solid transparent; border-radius: {radius}; padding: 2px; }}
    QToolButton:hover {{ background: {hover}; }}
    QToolButton:pressed, QToolButton:checked {{ background: {theme.selection}; }}
    QToolButton::menu-indicator {{ image: none; }}
    QToolButton#qt_toolbar_ext_button {{ padding: 0; qproperty-iconSize: {medium}; }}
    QToolBar {{
        background: {theme.surface}; border: 0; border-bottom: {line}; padding: 0 {small}; spacing: 2px;
    }}
    QToolBar > QToolButton {{ padding: 0; }}
    QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
    QStatusBar QLabel {{ padding: 0 {small}; }}
    QToolBar::separator {{ background: {theme.border}; width: 1px; margin: {tiny} {tiny}; }}
    QLineEdit {{ background: {theme.surface}; border: {line}; border-radius: {tiny}; padding: 3px {tiny}; }}
    QLineEdit:focus {{ border-color: {theme.accent}; }}
    QLineEdit[invalid="true"] {{ border-color: {theme.bad}; }}
    QComboBox QLineEdit, QAbstractSpinBox QLineEdit {{ border: 0; padding: 0; background: transparent; }}

    QMenuBar, QStatusBar {{ background: {theme.surface}; }}
    QStatusBar {{ border-top: {line}; color: {theme.muted}; }}
    QStatusBar::item {{ border: 0; }}
    QToolTip {{ background: {theme.surface}; color: {theme.text}; border: {line}; padding: {tiny}; }}
    QMainWindow::separator {{ background: {theme.border}; height: 1px; }}
    QSplitter::handle {{ background: {theme.border}; }}
    QTabWidget::pane {{ border: 0; border-top: {line}; }}
    QTabBar::tab {{
        border: 0; border-bottom: 2px solid transparent; padding: 6px 10px; color: {theme.muted};
    }}
    QTabBar::tab:hover {{ color: {theme.text}; }}
    QTabBar::tab:selected {{ border-bottom-color: {theme.accent}; color: {theme.text}; }}
    QTabBar::tab:selected:focus {{ background: {theme.selection}; }}
    QGroupBox {{ border: 0; margin-top: 20px; font-weight: 600; }}
    QGroupBox::title {{ subcontrol-origin: margin; }}
    QTableView, QTreeView, QListView {{
        border: {line}; gridline-color: {theme.border};
        selection-background-color: {theme.selection}; selection-color: {theme.text};
    }}
    QTableView:focus, QTreeView:focus, QListView:focus {{ border-color: {theme.accent}; }}
    QHeaderView {{ background: {theme.surface}; }}
    QHeaderView::section {{
        background: {theme.surface}; color: {theme.muted}; border: 0; border-bottom: {line}; padding: 3px 6px;
    }}
    QProgressBar {{ background: {theme.empty_slot}; border: 0; border-radius: 3px; max-height: 6px; }}
    QProgressBar::chunk {{ background: {theme.accent}; border-radius: 3px; }}
    QScrollBar {{ background: transparent; }}
    QScrollBar:vertical {{ width: 10px; }}
    QScrollBar:horizontal {{ height: 10px; }}
    QScrollBar::handle {{ background: {handle}; border-radius: 3px; margin: 2px; }}
    QScrollBar::handle:vertical {{ min-height: 24px; }}
    QScrollBar::handle:horizontal {{ min-width: 24px; }}
    QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
    QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
    """
